"""The manual's code runs, and its links lead somewhere."""

import os
import re
from pathlib import Path

import pytest

from statique.core import usual_values
from statique.core.assumed import Assumed
from statique.core.units import spell
from support.freecad import close_documents

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_code_runs(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    try:
        for block in blocks(page):
            exec(compile(block, page.name, "exec"), names)
    finally:
        close_documents()
    assert len(names) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_resolve(page):
    links = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def usual_row(each):
    usual = "–" if each.usual is None else spell(each.shown(each.usual))
    ends = "a guess" if each.is_guess else " to ".join(spell(each.shown(e)) for e in each.ends)
    either = ", either way" * each.either_way
    return f"| {each.what[0].upper()}{each.what[1:]} | {usual} | {ends}{either} | {each.reason} |"


def test_the_manual_lists_the_usual_values_as_they_are():
    """With STATIQUE_PIN=1 it rewrites the table."""
    page, head = (
        ROOT / "docs" / "assumed.md",
        "| Value | Usual | Unfavourable to favourable | Why |",
    )
    rows = [usual_row(each) for each in vars(usual_values).values() if isinstance(each, Assumed)]
    table, text = "\n".join([head, "|---|---|---|---|", *rows, ""]), page.read_text("utf-8")
    if os.environ.get("STATIQUE_PIN"):
        text = re.sub(re.escape(head) + r"\n(\|.*\n)*", lambda _: table, text)
        page.write_text(text, encoding="utf-8")
    assert table + "\n" in text
