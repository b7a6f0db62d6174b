"""Everything that results and reports say, in English and French."""

import re
from typing import Any, Literal

from chimney.wording.headings import HEADINGS
from chimney.wording.sentences import SENTENCES

Language = Literal["en", "fr"]
LANGUAGES: tuple[Language, ...] = ("en", "fr")
TEXTS = HEADINGS | SENTENCES


def say(code: str, language: Language = "en", **values: Any) -> str:
    """The text of a code, with its values filled in."""
    return localised(TEXTS[code][LANGUAGES.index(language)].format(**values), language)


def localised(text: str, language: Language) -> str:
    """With the language's decimal sign. Not for a user's own text."""
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text) if language == "fr" else text


class Remark:
    """A sentence that can be given in either language; `str` gives the English."""

    def __init__(self, code: str, **values: Any) -> None:
        self.code, self.values = code, values

    def text(self, language: Language = "en") -> str:
        return say(self.code, language, **self.values)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Remark {self.code}: {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Remark) and vars(self) == vars(other)
