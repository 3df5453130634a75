"""The entries that overrule the recognition, and the rules' own inputs by panel."""

from collections.abc import Mapping, Sequence

from fepost.inputs.job import schema
from fepost.inputs.job.document import Document
from fepost.inputs.job.loading import unknown_key
from fepost.inputs.job.selecting import Selector
from fepost.rules import RULE_NAMES, load_rule
from fepost.rules.interface import Column
from panel_extraction import overrides
from panel_extraction.overrides import Overrides, Point, Selection
from readers.common.errors import InputError


def as_point(values: Sequence[float]) -> Point:
    x, y, z = values
    return x, y, z


def overrides_of(job: schema.Job, document: Document, select: Selector) -> Overrides:
    return Overrides(
        exclusions=tuple(
            overrides.Exclusion(select(place, entry), entry.reason)
            for place, entry in document.placed("exclude", job.exclude)
        ),
        panels=tuple(
            overrides.PanelSetting(select(place, entry, of_shells=True), *stated)
            for place, entry in document.placed("panel", job.panel)
            if any(stated := (entry.model, entry.long_edges, entry.short_edges))
        ),
        members=tuple(
            overrides.MemberSetting(select(place, entry), entry.role, entry.high_rigidity)
            for place, entry in document.placed("member", job.member)
        ),
        stiffeners=tuple(
            _stiffener(select(place, entry), entry)
            for place, entry in document.placed("stiffener", job.stiffener)
        ),
        lines=tuple(
            overrides.EdgeLine(place, as_point(entry.start), as_point(entry.end), entry.condition)
            for place, entry in document.placed("line", job.line)
        ),
        openings=tuple(
            overrides.Opening(place, as_point(one.centre), one.length, one.height, one.reinforced)
            for place, one in document.placed("opening", job.opening)
        ),
    )


def _stiffener(selection: Selection, entry: schema.Stiffener) -> overrides.StiffenerSetting:
    dimensions = (value or 0.0 for value in (entry.hw, entry.tw, entry.bf, entry.tf, entry.df))
    return overrides.StiffenerSetting(
        selection,
        overrides.Profile(entry.profile, *dimensions) if entry.profile else None,
        entry.as_bulb,
        entry.lumping,
        entry.ends,
        entry.tripping_span,
        as_point(entry.side) if entry.side else None,
        entry.lumped_by,
    )


def rule_options(
    job: schema.Job, document: Document, select: Selector
) -> tuple[tuple[Selection, Mapping[str, float | str]], ...]:
    return tuple(
        (
            select(place, entry, of_shells=True),
            dict(_option(place, name, value) for name, value in entry.options.items()),
        )
        for place, entry in document.placed("panel", job.panel)
        if entry.options
    )


def _option(place: str, name: str, value: float | str) -> tuple[str, float | str]:
    columns = [column for rule in RULE_NAMES for column in load_rule(rule).columns]
    named = [column for column in columns if column.name.lower() == name]
    if not named:
        known = dict.fromkeys(column.name for column in columns)
        raise InputError(f"{place} options: {unknown_key(name, known)}")
    # Rules may share a column's name; the value must then suit each of them.
    values = [_valid(f"{place} options.{name}", column, value) for column in named]
    return named[0].name, values[0]


def _valid(place: str, column: Column, value: float | str) -> float | str:
    if column.choices:
        for word in column.choices:
            if word.lower() == (value.lower() if isinstance(value, str) else f"{value:g}"):
                return word
        raise InputError(f"{place}: {value!r} is none of {', '.join(column.choices)}.")
    if isinstance(value, str) or not column.minimum <= value <= column.maximum:
        raise InputError(
            f"{place}: give a number from {column.minimum:g} to {column.maximum:g} "
            f"{column.unit}".rstrip()
            + f", not {value!r}."
        )
    return value
