"""The calculation report: one HTML file that needs nothing else, laid out for A4.

Whatever comes from a model passes through `escape`, here or in matplotlib.
"""

import datetime
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files
from importlib.util import find_spec

from statique.core.checks import Check, Verdict, format_utilisation, worst_verdict
from statique.core.files import replacing
from statique.core.notes import spelled
from statique.core.progress import Progress, silent
from statique.core.result import Facts, Result, Study
from statique.core.tables import Table
from statique.core.units import Quantity, UnitSystem, spell
from statique.core.version import VERSION
from statique.report import ranking
from statique.report.ranking import Destination, Results, Units

_WORDS = {"pass": "✔ PASS", "fail": "✖ FAIL", "unchecked": "? UNCHECKED"}
_MOST_IN_FULL = 20  # structures; the others keep their verdict, governing check and limits
_MOST_NEEDS = 12  # before the figures
_MOST_WORKED = 30  # checks of one structure, beyond the worst of each kind


def write_report(
    results: Results,
    path: Destination,
    *,
    title: str = "Calculation report",
    units: Units = "SI",
    progress: Progress = silent,
) -> None:
    """Writes the report of one result, or of several by name. Figures need matplotlib."""
    ranked, system = ranking.worst_first(results), ranking.unit_system(units)
    with replacing(path) as scratch:
        parts = [*_opening(str(title), ranked, units)]
        for number, (name, result) in enumerate(ranked):
            progress(number / len(ranked), name)
            parts += _structure(number, name, result, system)
        page = "\n".join([*parts, "</body></html>\n"])
        scratch.write_text(page, encoding="utf-8", errors="replace")


def _opening(title: str, ranked: list[tuple[str, Result]], units: Units) -> Iterator[str]:
    style = files("statique.report").joinpath("style.css").read_text(encoding="utf-8")
    yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    yield f"<title>{escape(title)}</title><style>\n{style}</style></head><body>"
    yield f"<h1>{escape(title)}</h1>"
    yield f'<p class="note">Statique {VERSION}, {datetime.date.today()}, {units} units</p>'
    counts = Counter(result.verdict for _, result in ranked if not isinstance(result, Study))
    overall = worst_verdict(counts)
    tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items()) or "studies only"
    # A model that gathers structures is listed beside some of them, so a count would mislead.
    gathers = any(len(result.parts(name)) > 1 for name, result in ranked)
    yield f'<p class="banner {overall}">{_WORDS[overall]}{"" if gathers else f" ({tally})"}</p>'
    yield "<table><thead><tr><th>Structure</th><th>Verdict</th>"
    yield '<th class="number">Utilisation</th><th>Reason</th></tr></thead>'
    for number, (name, result) in enumerate(ranked):
        yield (
            f'<tr><td><a href="#s{number + 1}">{number + 1}. {escape(name)}</a></td>'
            f"{'<td>Study</td>' if isinstance(result, Study) else _verdict_cell(result.verdict)}"
            f'<td class="number">{format_utilisation(result.utilisation)}</td>'
            f"<td>{escape(textwrap.shorten(result.reason, 200, placeholder=' …'))}</td></tr>"
        )
    yield "</table>"
    yield (
        '<p class="note">Utilisation is demand over capacity, and passes up to 1. A pass covers '
        "the checks listed, under the assumptions listed, and nothing under “Not checked”. "
        "Unchecked is not a pass.</p>"
    )
    if len(ranked) > _MOST_IN_FULL:
        yield f'<p class="note">Figures and tables are given for the worst {_MOST_IN_FULL}.</p>'
    yield '<table class="signatures">'
    for role in ("Prepared by", "Checked by"):
        yield f"<tr><td>{role}</td><td>Signature</td><td>Date</td></tr>"
    yield "</table>"


def _verdict_cell(verdict: str) -> str:
    return f'<td class="{verdict}">{_WORDS[verdict]}</td>'


def _structure(number: int, name: str, result: Result, units: UnitSystem) -> Iterator[str]:
    full = number < _MOST_IN_FULL
    has_page = full and bool(result.checks)
    yield f'<section id="s{number + 1}" class="{"full" if has_page else "brief"}">'
    yield f"<h2>{number + 1}. {escape(name)}</h2>"
    yield f'<p class="banner {result.verdict}">{escape(result.headline)}</p>'
    yield from _list("Questions", [each.spelled(units, wait=full) for each in result.questions])
    missing = spelled(result.missing, units)
    yield from _list("What a pass would need", missing[:_MOST_NEEDS])
    if rarer := missing[_MOST_NEEDS:]:
        yield f'<p class="note">{len(rarer)} more are listed after the checks.</p>'
    if full:
        yield from _figures(result, units)
    yield from _facts("Findings", result.findings(), units)
    yield from _list("Warnings", spelled(result.warnings, units))
    yield from _facts("Inputs", result.inputs(), units)
    yield from _list("Accepted at their usual values", spelled(result.accepted, units))
    yield from _list("Assumptions", spelled(result.assumptions, units))
    worked = _governing(result) if full else ranking.ranked_checks(result)[:1]
    if worked:
        yield "<h3>Governing checks</h3>"
        yield from (_worked(check, units, result.shown_verdict(check)) for check in worked)
    yield from _list("What a pass would also need", rarer)
    yield from _list("Not checked", spelled(result.not_checked, units))
    if full:
        rest = [ranking.checks_table(result, units)] if len(worked) < len(result.checks) else []
        for table in (*rest, *result.tables()):
            yield from _table(table, units)
    yield "</section>"


def _governing(result: Result) -> list[Check]:
    """The worst checks, and the worst of every kind."""
    ranked = ranking.ranked_checks(result)
    first = {check.name: index for index, check in reversed(list(enumerate(ranked)))}
    return [c for i, c in enumerate(ranked) if i < _MOST_WORKED or first[c.name] == i]


def _worked(check: Check, units: UnitSystem, shown: Verdict) -> str:
    def number(value: float) -> str:
        return escape(Quantity(value, check.measure).text(units, 4))

    terms = "".join(
        f'<span class="term">{escape(symbol)} = {escape(value.text(units, 4))}</span> '
        for symbol, value in check.terms
    )
    return (
        f'<div class="check"><p class="{shown}"><b>{escape(check.name)}</b>, '
        f"{escape(check.location)}</p>"
        + (f'<p class="formula">{escape(check.formula)}</p>' if check.formula else "")
        + (f"<p>{terms}</p>" if terms else "")
        + f"<p>Demand {number(check.demand)} / capacity {number(check.capacity)} = "
        f"<b>{format_utilisation(check.utilisation)}</b> &nbsp; {_WORDS[shown]}</p>"
        f'<p class="note">{escape(check.rule)}</p></div>'
    )


def _figures(result: Result, units: UnitSystem) -> Iterator[str]:
    if find_spec("matplotlib") is None:
        yield '<p class="note">The figures are left out, because matplotlib is not installed.</p>'
        return
    from statique.report.figures import drawing_svg, plot_svg

    pictures = [(title, drawing_svg(drawing, units)) for title, drawing in result.figures()]
    pictures += [(plot.title, plot_svg(plot, units)) for plot in result.plots()]
    for title, svg in pictures:
        if svg:
            yield f"<figure>{svg}<figcaption>{escape(title)}</figcaption></figure>"


def _list(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield f"<h3>{title}</h3><ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"


def _facts(title: str, facts: Facts, units: UnitSystem) -> Iterator[str]:
    if facts:
        yield f'<h3>{title}</h3><table class="facts">'
        for name, value in facts:
            yield f"<tr><th>{escape(name)}</th><td>{escape(spell(value, units, 4))}</td></tr>"
        yield "</table>"


def _table(table: Table, units: UnitSystem) -> Iterator[str]:
    headings, rows = table.as_text(units)
    if not rows:
        return
    kinds = [' class="number"' if column.measure else "" for column in table.columns]

    def cells(tag: str, texts: Iterable[str]) -> str:
        return "".join(
            _verdict_cell(text)
            if heading == "Verdict" and text in _WORDS
            else f"<{tag}{kind}>{escape(text)}</{tag}>"
            for heading, kind, text in zip(headings, kinds, texts, strict=True)
        )

    yield f"<h3>{escape(table.title)}</h3><table><thead><tr>{cells('th', headings)}</tr></thead>"
    yield from (f"<tr>{cells('td', row)}</tr>" for row in rows)
    yield "</table>"
