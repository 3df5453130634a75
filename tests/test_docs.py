"""The manual's links lead somewhere, and its walk-through runs."""

import re
import shlex
import shutil

import pytest

from tests.support.paths import EXAMPLES, ROOT

PAGES = [*sorted(ROOT.glob("*.md")), EXAMPLES / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_links(page):
    broken = []
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def test_the_walk_through(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES / "beam_stiffened", tmp_path / "cover"))
    text = (ROOT / "docs" / "walk-through.md").read_text("utf-8")
    statuses = {}
    for command, *arguments in map(shlex.split, re.findall(r"(?m)^    fepost (.*)", text)):
        if command == "compare":
            shutil.copytree("out", "out2")
        if command != "view":  # it opens a window
            statuses[command] = cli(command, *arguments).status
    failing = {"check": 1, "size": 1, "compare": 1}
    assert statuses == dict.fromkeys(("panels", "job", "explain", "size", "report"), 0) | failing
