"""Result cases and their combinations in a SIF, SIU or SIN file."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import cast

import numpy as np

from readers.common.arrays import Floats
from readers.common.errors import InputError
from readers.model import Field, LoadCase, Model, Results
from readers.same_mesh import require_same_mesh, rows_onto
from readers.sesam.fields import Fields
from readers.sesam.loads import Pressures
from readers.sesam.mesh import read_mesh
from readers.sesam.numbering import Numbering, keyed
from readers.sesam.records import Archive, Records

Factors = Mapping[int, float]

_STATIC, _EIGENVALUE, _QUASI_STATIC, _COMBINATION = 0, 1, 6, 100  # analysis types of RDRESREF
_LOAD_CASE_REFERENCE = 10
_DEEPEST_NESTING = 20


def read_cases(path: Path, model: Model) -> Results:
    own = model if path == model.files[0] else read_mesh(path)
    archive = cast(Numbering, own.native).archive
    cases = _Cases(archive)
    if not cases.numbers:
        if own is model:
            return Results(())
        raise InputError(
            f"{path}: this file holds a model but no results. Give one model file, then the "
            "result file of Sestra (R1.SIN, R1.SIU or R1.SIF)."
        )
    if len(cases.unreadable) == len(cases.numbers):
        raise InputError(
            f"{path}: the results are {next(iter(cases.unreadable.values()))}, not static "
            "stresses. Run a linear static analysis with real loads."
        )
    if own is not model:
        require_same_mesh(own, model)
    fields = Fields(own)
    if len(own.shells) and fields.layered.all():
        raise InputError(f"{path}: the results are composite (by layer). Only metal is checked.")
    stress = _Sums(archive.by_case("RVSTRESS"), fields.stress, cases)
    beam_stress = _Sums(archive.by_case("RVFORCES"), fields.beam_stress, cases)
    displacements = _Sums(archive.by_case("RVNODDIS"), fields.displacements, cases)
    pressures, labels = _pressures(own, model), archive.names("TDRESREF")
    load_cases = []
    for case, number in cases.numbers.items():
        if case in cases.unreadable:
            load_cases.append(LoadCase(number, labels.get(case, "")))
            continue
        loads = cases.loads(case)
        pressure = None if loads is None else pressures.field(loads)
        if pressure is None and any(c.id == number and c.pressure for c in model.load_cases):
            pressure = partial(np.full, len(model.shells), np.nan)  # not that load case's
        moved = rows_onto(displacements.field(case), own.node_ids, model.node_ids)
        label = labels.get(case, "")
        load_cases.append(
            LoadCase(number, label, stress.field(case), pressure, beam_stress.field(case), moved)
        )
    return Results(tuple(load_cases), cases.warnings)


def _pressures(own: Model, model: Model) -> Pressures:
    """From the result file, unless only the model file has any."""
    found = Pressures(own)
    if own is model or found.has_pressures or not isinstance(model.native, Numbering):
        return found
    in_model = Pressures(model)
    return in_model if in_model.has_pressures or not found.loaded_cases else found


class _Cases:
    """What each internal result case is."""

    def __init__(self, archive: Archive) -> None:
        records = archive.records("RDRESREF")
        internal, external = keyed(records, 1).numbers.tolist(), records.integers(3).tolist()
        self.combinations, phased = _terms(archive.records("RDRESCMB"))
        self._loads, _ = _terms(archive.records("RBLODCMB"))
        if not self._loads and "RSUPTRAN" not in archive.counts():
            named = records[records.column(7) == _LOAD_CASE_REFERENCE]
            pairs = zip(named.integers(1).tolist(), named.integers(8).tolist(), strict=True)
            self._loads = {case: {load: 1.0} for case, load in pairs}
        self.numbers = dict(zip(internal, external, strict=True))
        self.numbers |= {case: case for case in self.combinations if case not in self.numbers}
        renumbered = len(set(self.numbers.values())) < len(self.numbers)
        if renumbered:
            self.numbers = {case: case for case in self.numbers}
        kinds = zip(internal, records.integers(4), records.integers(5), strict=True)
        self.unreadable = {case: why for case, *kind in kinds if (why := _not_static(*kind))}
        self.unreadable |= dict.fromkeys(phased, "complex (combined with phase angles)")
        self._resolve_nesting()
        self.warnings = tuple(self._warnings(archive.path, renumbered))

    def loads(self, case: int) -> Factors | None:
        """The factor on each load case of the model; None where the file does not tell."""
        terms = self.combinations.get(case, {case: 1.0})
        return _expanded(terms, self._loads) if set(terms) <= set(self._loads) else None

    def _resolve_nesting(self) -> None:
        for _ in range(_DEEPEST_NESTING):
            nested = self.combinations
            self.combinations = {case: _expanded(terms, nested) for case, terms in nested.items()}
            if self.combinations == nested:
                break
        basic = self.numbers.keys() - self.combinations.keys() - self.unreadable.keys()
        for case, terms in self.combinations.items():
            if not (terms and set(terms) <= basic):
                self.unreadable.setdefault(case, "combined from cases that are not read")

    def _warnings(self, path: Path, renumbered: bool) -> list[str]:
        by_reason = defaultdict(list)
        for case, reason in self.unreadable.items():
            by_reason[reason].append(self.numbers[case])
        warnings = [
            f"{path.name}: {len(numbers)} result case(s), from number {min(numbers)}, are "
            f"{reason} and are not checked."
            for reason, numbers in by_reason.items()
        ]
        if renumbered:
            warnings.append(
                f"{path.name}: result cases share their numbers, so the file's internal numbers "
                "are used."
            )
        return warnings


def _not_static(analysis: int, is_complex: int) -> str:
    if is_complex:
        return "complex (amplitude and phase)"
    if analysis == _EIGENVALUE:
        return "modal or buckling (eigenvectors)"
    if analysis not in (_STATIC, _QUASI_STATIC, _COMBINATION):
        return f"dynamic, buckling or nonlinear (analysis type {analysis})"
    return ""


def _terms(records: Records) -> tuple[dict[int, Factors], list[int]]:
    """Case to its factors on other cases, and the cases that are complex or have a phase."""
    record, values = records.tails(4, 4 + 3 * records.integers(3))
    owners, triples = records[record[::3]], values.reshape(-1, 3)
    owners.require(~np.isnan(triples), "lacks a number")
    cases, parts = owners.integers(1), owners.whole(triples[:, 0])
    terms: dict[int, dict[int, float]] = {case: {} for case in records.integers(1).tolist()}
    for case, part, factor in zip(cases.tolist(), parts.tolist(), triples[:, 1], strict=True):
        terms[case][part] = terms[case].get(part, 0.0) + float(factor)
    return dict(terms), cases[(triples[:, 2] != 0) | (owners.column(2) != 0)].tolist()


def _expanded(terms: Factors, meanings: Mapping[int, Factors]) -> Factors:
    total: dict[int, float] = defaultdict(float)
    for case, factor in terms.items():
        for part, share in meanings.get(case, {case: 1.0}).items():
            total[part] += factor * share
    return dict(total)


class _Sums:
    """One field of each case: as stored, or summed for a combination that is not stored."""

    def __init__(
        self,
        stored: Mapping[int, Callable[[], Records]],
        decode: Callable[[Records], Floats],
        cases: _Cases,
    ) -> None:
        self._stored, self._decode, self._combinations = stored, decode, cases.combinations

    def field(self, case: int) -> Field | None:
        terms = {case: 1.0} if case in self._stored else self._combinations.get(case)
        return partial(self._sum, terms) if terms and set(terms) <= set(self._stored) else None

    def _sum(self, terms: Factors) -> Floats:
        parts = (factor * self._decode(self._stored[case]()) for case, factor in terms.items())
        return sum(parts, next(parts))
