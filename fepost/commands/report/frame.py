"""A page that extends frame.html, written as one file with its style and scripts inside."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from fepost.commands.report import charts
from fepost.writers import colours
from fepost.writers.screen_text import counted
from fepost.writers.sheet.model import show
from fepost.writers.workbook import number

DISCLAIMER = (
    "fepost is not approved by any classification society, and this report is no approval. It "
    "holds for the stated model, loads and assumptions, which remain the designer's responsibility."
)
TITLE_FIELDS = ("project", "item", "revision", "author", "checker")
_MARKUP_OR_LONG_WORD = re.compile(
    r"<(script|style|svg|title|select)\b.*?</\1>|<[^>]*>|(?<![^>\s])(?P<word>[^<\s]{25,})",
    re.DOTALL,
)


@dataclass(frozen=True)
class Front:
    """The top of page 1."""

    kind: str  # such as "Buckling report"
    title: str
    origin: str  # a sentence: when, by which version and to which rules it was checked
    verdict: str  # one of STATUSES
    causes: str
    # By TITLE_FIELDS. A field that is absent stays blank, to be filled in by hand.
    title_block: Mapping[str, str] = field(default_factory=dict)


def write_page(
    path: Path, template: str, front: Front, scripts: Sequence[str] = (), **values: object
) -> None:
    """Fill `template` with `values`. It and `scripts` are names of files in the folder page."""
    environment = Environment(
        loader=PackageLoader("fepost.commands.report", "page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"show": show, "number": number, "counted": counted}
    environment.globals |= {"colours": colours, "plot": charts}
    script = "\n".join(map(page_file, ("print.js", *scripts)))
    page = environment.get_template(template).render(
        front=front,
        title_fields=TITLE_FIELDS,
        disclaimer=DISCLAIMER,
        style=page_file("report.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **values,
    )
    page = _MARKUP_OR_LONG_WORD.sub(_breakable, page)
    path.write_text(page, encoding="utf-8", errors="replace", newline="\n")


def _breakable(found: re.Match[str]) -> str:
    """Paths, hashes and other very long words may wrap, so that no other word has to."""
    return f'<span class="long">{found[0]}</span>' if found["word"] else found[0]


def page_file(name: str) -> str:
    return (files("fepost.commands.report") / "page" / name).read_text("utf-8")
