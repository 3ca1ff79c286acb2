"""The order in which results are shown, and the tables that every result has."""

import os
from collections.abc import Mapping
from typing import Literal

from statique.core import validate
from statique.core.checks import Check, severity
from statique.core.errors import InputError
from statique.core.result import Result, Study
from statique.core.tables import Column, Table
from statique.core.units import SI, US, UnitSystem

Results = Mapping[str, Result] | Result
Units = Literal["SI", "US"]
Destination = str | os.PathLike[str]


def ranked_checks(result: Result) -> list[Check]:
    return sorted(result.checks, key=lambda check: severity(check.verdict, check.utilisation))


def worst_first(results: Results) -> list[tuple[str, Result]]:
    if isinstance(results, Result):
        results = results.parts(type(results).__name__.removesuffix("Result") or "Structure")
    if not isinstance(results, Mapping) or not results:
        raise InputError("Report: there is nothing to report. Give a result, or several by name.")
    named = [(str(n), validate.instance("Report", str(n), r, Result)) for n, r in results.items()]
    named.sort(key=lambda each: severity(each[1].verdict, each[1].utilisation))
    return sorted(named, key=lambda each: isinstance(each[1], Study))


def unit_system(units: Units) -> UnitSystem:
    return {"SI": SI, "US": US}[validate.choice("Report", "units", units, ("SI", "US"))]


def summary(ranked: list[tuple[str, Result]]) -> Table:
    columns = (
        Column("Structure", [name for name, _ in ranked]),
        Column("Verdict", [result.verdict for _, result in ranked]),
        Column("Utilisation", [result.utilisation for _, result in ranked], "number"),
        Column("Reason", [result.reason for _, result in ranked]),
    )
    return Table("Verdicts", columns)


def checks_table(result: Result, units: UnitSystem) -> Table:
    """Each row has a unit of its own, so the values here are already converted."""
    checks = ranked_checks(result)
    columns = (
        Column("Check", [each.name for each in checks]),
        Column("Location", [each.location for each in checks]),
        Column("Demand", [each.demand / units[each.measure][1] for each in checks], "number"),
        Column("Capacity", [each.capacity / units[each.measure][1] for each in checks], "number"),
        Column("Unit", [units[each.measure][0] for each in checks]),
        Column("Utilisation", [each.utilisation for each in checks], "number"),
        Column("Verdict", [result.shown_verdict(each) for each in checks]),
    )
    return Table("Checks", columns)
