"""`chimney rules`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from chimney.cli.options import echo_json, echo_text, flue_argument, json_option, language_option
from nodal_common.command import FAILED, reporting_errors

if TYPE_CHECKING:
    from chimney.wording import Language


@click.command(short_help="Check a flue against the French rules.")
@flue_argument
@json_option
@language_option
@reporting_errors()
def rules(flue_file: Path, as_json: bool, language: "Language") -> None:
    """Check the offsets, outlet height and air intake of FLUE against the French rules."""
    import chimney
    from chimney.report import terminal, verdict
    from chimney.report.blocks import Paragraph, Table
    from chimney.sizing.results import plain
    from chimney.wording import say

    found = chimney.french_rules(chimney.load(flue_file))
    if as_json:
        echo_json(plain(found))
    else:
        head = [say(code, language) for code in ("rule", *verdict.COMPARISON_HEAD)]
        rows = [
            [say(n, language), *verdict.comparison(r, language)] for n, r in found.rules.items()
        ]
        notes = [
            *(remark.text(language) for remark in found.unchecked),
            say("about_rules", language),
        ]
        echo_text(terminal.render([Table(head, rows), *map(Paragraph, notes)]))
    if not found.ok:
        raise SystemExit(FAILED)
