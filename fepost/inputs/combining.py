"""Linear sums of solved load cases: the user's, and those for the other side of a part model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, count
from math import prod
from typing import Any

import numpy as np

from fepost.inputs.record import Inputs
from panel_extraction.regions.cuts import Cut
from readers.common.arrays import Floats
from readers.common.text import first_few
from readers.forces import Forces, total
from readers.model import Field, LoadCase, Model

Parts = tuple[tuple[float, LoadCase], ...]
Terms = dict[int, float]  # factors on solved load cases

_FIELDS = ("stress", "pressure", "beam_stress", "displacements")
_PURE_SHEAR = 1e-3  # the largest normal stress over the largest stress


def combined(number: int, parts: Parts) -> LoadCase:
    """A field that one of the parts lacks is lacking in the sum too."""
    sums: dict[str, Any] = {}
    for name in _FIELDS:
        terms = [(factor, getattr(part, name)) for factor, part in parts]
        sums[name] = partial(_sum, terms) if all(read for _, read in terms) else None
    label = " + ".join(f"{factor:g} x case {part.id}" for factor, part in parts)
    return LoadCase(number, label, forces=partial(_sum_of_forces, parts), parts=parts, **sums)


def _sum_of_forces(parts: Parts) -> Forces:
    return total(part.forces().times(factor) for factor, part in parts if part.forces)


def _sum(terms: Sequence[tuple[float, Field]]) -> Floats:
    return np.asarray(sum(factor * read().astype(float) for factor, read in terms))


def with_other_sides(inputs: Inputs) -> Inputs:
    """Beyond a cut, the antisymmetric part of a load case acts with the other sign.

    So each such case gets a twin, which is that side as it shows on the modelled one. The mean
    stresses of a panel across the cut lie between those of the two.
    """
    cuts = [cut for cut in inputs.cuts if cut.likely and -1 in cut.parity.values()]
    if not cuts:
        return inputs
    solved = {case.id: case for case in (*inputs.skipped, *inputs.load_cases)}
    taken = [*solved, *inputs.skipped_cases, *(case.id for case in inputs.as_read.unsolved)]
    numbers = count(max(taken, default=0) + 1)
    sums = {case.id: case for case in inputs.as_read.model.load_cases if case.parts}
    every = {case: _terms(case, sums) for case in inputs.load_cases}
    known = {frozenset(terms.items()) for terms in every.values()}
    twins, settings, lacking = [], dict(inputs.case_settings), []
    for case, terms in every.items():
        for beyond, image in _images(terms, cuts):
            if frozenset(image.items()) in known or _is_pure_shear(inputs.model, case, beyond):
                continue
            if not (all(image.values()) and image.keys() <= solved.keys()):
                lacking.append(case.id)
                break
            known.add(frozenset(image.items()))
            twin = combined(next(numbers), tuple((by, solved[part]) for part, by in image.items()))
            label = (
                f"case {case.id} beyond {' and '.join(cut.name for cut in beyond)}: {twin.label}"
            )
            stated = None if terms.keys() == {case.id} else case.stated_pressure
            twins.append(replace(twin, label=label, stated_pressure=stated))
            if case.id in settings:
                settings[twin.id] = settings[case.id]
    warning = (
        "Added for the side that is not modelled, where antisymmetric loads act with the other "
        f"sign: load case {first_few([twin.id for twin in twins], 8)}."
        + ' If the plane is a support, give a [[line]] in it as "supported".'
        * any(not cut.sure for cut in cuts)
    )
    gap = (
        f"load case {first_few(lacking, 8)} is not checked on the side that is not modelled; "
        "give the results of its symmetric and antisymmetric parts, and the deck that names them"
    )
    return replace(
        inputs,
        load_cases=(*inputs.load_cases, *twins),
        case_settings=settings,
        warnings=(*inputs.warnings, *[warning] * bool(twins)),
        missing_loads=(*inputs.missing_loads, *[gap] * bool(lacking)),
    )


def _terms(case: LoadCase, sums: Mapping[int, LoadCase]) -> Terms:
    """`sums` are the cases that the solver added up from parts with unlike supports."""
    parts = sums.get(case.id, case).parts
    terms = {} if parts else {case.id: 1.0}
    for factor, part in parts:
        for number, share in _terms(part, sums).items():
            terms[number] = terms.get(number, 0.0) + factor * share
    return {number: factor for number, factor in terms.items() if factor}


def _images(terms: Terms, cuts: Sequence[Cut]) -> Iterator[tuple[tuple[Cut, ...], Terms]]:
    """A part that is neither symmetric nor antisymmetric gets the factor 0."""
    for size in range(len(cuts)):
        for beyond in combinations(cuts, size + 1):
            yield (
                beyond,
                {n: by * prod(cut.parity_of(n) for cut in beyond) for n, by in terms.items()},
            )


def _is_pure_shear(model: Model, case: LoadCase, beyond: Sequence[Cut]) -> bool:
    """A solved case with nothing but shear along the cut, whose sign changes no result."""
    if len(beyond) > 1 or case.parts or case.stated_pressure or not case.stress:
        return False
    xx, yy, xy = (stress := case.stress()).T
    c, s = (axis @ beyond[0].normal for axis in (model.geometry.x_axis, model.geometry.y_axis))
    normal = np.append(xx + yy, c * c * xx + s * s * yy + 2 * c * s * xy)
    pressed = case.pressure is not None and case.pressure().any()
    return not pressed and bool(abs(normal).max() <= _PURE_SHEAR * abs(stress).max())
