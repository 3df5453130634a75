"""Linear sums of solved load cases: the user's, and those for the other side of a part model."""

from collections.abc import Iterator, Sequence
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
    taken = [*inputs.load_cases, *inputs.as_read.load_cases, *inputs.as_read.unsolved]
    numbers = count(max([*inputs.skipped_cases, *(case.id for case in taken)], default=0) + 1)
    known = {_factors(_parts(case)) for case in inputs.load_cases}
    twins, settings, mixed = [], dict(inputs.case_settings), []
    for case in inputs.load_cases:
        if not all(cut.parity_of(part.id) for cut in cuts for _, part in _parts(case)):
            mixed.append(case.id)
            continue
        for beyond, parts in _images(case, cuts):
            if _factors(parts) in known or _is_pure_shear(inputs.model, case, beyond):
                continue
            known.add(_factors(parts))
            twin = combined(next(numbers), parts)
            label = (
                f"case {case.id} beyond {' and '.join(cut.name for cut in beyond)}: {twin.label}"
            )
            stated = case.stated_pressure if case.parts else None
            twins.append(replace(twin, label=label, stated_pressure=stated))
            if case.id in settings:
                settings[twin.id] = settings[case.id]
    added = first_few([twin.id for twin in twins], 8)
    cure = ' If the plane is a support, give a [[line]] in it as "supported".'
    warnings = [
        f"Load case {added} is added for the side that is not modelled, where antisymmetric "
        "loads act with the other sign." + cure * any(not cut.sure for cut in cuts)
    ] * bool(twins) + [
        f"Load case {first_few(mixed, 8)} has symmetric and antisymmetric parts, or supports that "
        "are not known, so only the modelled side is checked. Sum it with a [[combination]]."
    ] * bool(mixed)
    return replace(
        inputs,
        load_cases=(*inputs.load_cases, *twins),
        case_settings=settings,
        warnings=(*inputs.warnings, *warnings),
    )


def _parts(case: LoadCase) -> Parts:
    return case.parts or ((1.0, case),)


def _factors(parts: Parts) -> frozenset[tuple[int, float]]:
    return frozenset((part.id, factor) for factor, part in parts if factor)


def _images(case: LoadCase, cuts: Sequence[Cut]) -> Iterator[tuple[tuple[Cut, ...], Parts]]:
    for size in range(len(cuts)):
        for beyond in combinations(cuts, size + 1):
            signs = (prod(cut.parity_of(part.id) for cut in beyond) for _, part in _parts(case))
            pairs = zip(signs, _parts(case), strict=True)
            yield beyond, tuple((sign * factor, part) for sign, (factor, part) in pairs)


def _is_pure_shear(model: Model, case: LoadCase, beyond: Sequence[Cut]) -> bool:
    """A solved case with nothing but shear along the cut, whose sign changes no result."""
    if case.parts or case.stated_pressure or not case.stress:
        return False
    xx, yy, xy = (stress := case.stress()).T
    c, s = (axis @ beyond[0].normal for axis in (model.geometry.x_axis, model.geometry.y_axis))
    normal = np.append(xx + yy, c * c * xx + s * s * yy + 2 * c * s * xy)
    pressed = case.pressure is not None and case.pressure().any()
    return not pressed and bool(abs(normal).max() <= _PURE_SHEAR * abs(stress).max())
