"""The ways in which people save a text file, and seeded damage for fuzzing."""

import random
import re

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16-unmarked": lambda text: text.encode("utf-16-be"),
    "latin1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank-last-lines": lambda text: (text + "\n  \n\n").encode(),
    "no-last-newline": lambda text: text.rstrip().encode(),
}
_ODD = [
    *("", "0", "-1", "2", "24", "60", "1.5", "1,5", "1e308", "-1e308", "1e-320", "nan", "inf"),
    *("9" * 400, "9999", "true", '"x"', '""', '"\\u0000"', "[]", "[[1]]", "{}", "{a=1}", "[1,2]"),
    *("2024-02-30", "0000-01-01", "12:00", "\n", ",", ";", "\t", '"', "'", "[", "]", "=", "²", "é"),
]


def damaged(text, count):
    """`count` copies of the text as bytes, each with a few words, lines or bytes changed."""
    rng = random.Random(1)
    for _ in range(count):
        pattern = rng.choice([r'("[^"\n]*"|[\w.]+)'] * 4 + [r"(\n)", r"(\W)"])
        parts = re.split(pattern, text)
        for _ in range(rng.randint(1, 2)):
            parts[rng.randrange(len(parts))] = rng.choice(rng.choice([_ODD, _ODD, parts]))
        raw = bytearray("".join(parts).encode())
        if rng.random() < 0.1:
            raw[rng.randrange(len(raw))] = rng.randrange(256)
        yield bytes(raw[: rng.randrange(len(raw))] if rng.random() < 0.05 else raw)
