"""Members in a plane of symmetry, with their whole thickness or section. Their stresses stay."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fepost.inputs.halving import PlaneMembers
from fepost.inputs.record import Inputs
from fepost.inputs.rescaling import times
from panel_extraction.regions.cuts import Cut
from readers.common.arrays import Bools, Floats, Ints, take
from readers.common.text import first_few
from readers.geometry import dot
from readers.model import OPEN_KINDS, LoadCase, Model, Sections
from readers.profiles.recovery import with_profiles

_WIDEST_HALF = 12.0  # thicknesses; UR S35 Sec 2 allows no flange that is twice as wide as this
_ACROSS = 0.5  # squared cosine between a beam's web and the normal of the plane


def with_whole_members(inputs: Inputs, members: PlaneMembers, stated: Bools) -> Inputs:
    """`stated` marks the elements of which the job file says whether they are halved."""
    meshed, cuts, halved = inputs.model, inputs.cuts, members.halved
    inputs = replace(inputs, warnings=(*_in_words(meshed, cuts, members, stated), *inputs.warnings))
    if not halved.any():
        return inputs
    cut = np.where(halved, members.cut, -1)[: len(meshed.shells)]
    cases = tuple(_with_whole_pressure(case, cuts, cut) for case in inputs.load_cases)
    model = whole_model(meshed, cuts, members)
    return replace(inputs, model=model, load_cases=cases, made_whole=True)


def whole_model(model: Model, cuts: Sequence[Cut], members: PlaneMembers) -> Model:
    count = len(model.shells)
    thickness = model.shells.thickness * (1 + members.halved[:count])
    model = replace(model, shells=replace(model.shells, thickness=thickness))
    if not members.halved[count:].any():
        return model
    normal = np.array([*(cut.normal for cut in cuts), np.zeros(3)])[members.cut[count:]]
    return _with_whole_beams(model, take(members, slice(count, None)), normal)


def _with_whole_pressure(case: LoadCase, cuts: Sequence[Cut], cut: Ints) -> LoadCase:
    """An antisymmetric pressure pushes the two halves of a plate the same way."""
    pushed = [number for number, plane in enumerate(cuts) if plane.parity_of(case.id) != 1]
    if not (pushed and case.pressure):
        return case
    return replace(case, pressure=partial(times, case.pressure, 1.0 + np.isin(cut, pushed)))


def _with_whole_beams(model: Model, members: PlaneMembers, normal: Floats) -> Model:
    beams, halved = model.beams, members.halved
    across = dot(beams.up, normal) ** 2 > _ACROSS
    keys = np.column_stack([beams.section, halved, halved & across, halved & members.on_plate])
    kinds, section = np.unique(keys, axis=0, return_inverse=True)
    sections = _doubled(take(model.sections, kinds[:, 0]), *(kinds[:, 1:] > 0).T)
    # The centroid of half a section lies beside the plane.
    aside = dot(beams.offset, normal) * (halved & ~members.on_plate)
    centred = across & (sections.kind[section.ravel()] == "flat") | ~across
    offset = beams.offset - normal * (np.nan_to_num(aside) * centred)[:, None]
    beams = replace(beams, section=section.ravel(), offset=offset)
    return with_profiles(replace(model, beams=beams, sections=sections))


def _doubled(half: Sections, halved: Bools, across: Bools, on_plate: Bools) -> Sections:
    """A web is twice as thick. A flange or face plate that reaches across the plane is twice as
    wide, unless the other beams or its own proportions show that its thickness was halved."""
    flat = half.kind == "flat"
    width = np.where(flat, np.maximum(half.height, half.web_thickness), half.flange_width)
    thickness = np.where(flat, np.minimum(half.height, half.web_thickness), half.flange_thickness)
    as_meshed, twice = (np.isin((k * width).round(), width[~halved].round()) for k in (1, 2))
    stocky = (width <= _WIDEST_HALF * thickness) & ~np.isin(half.kind, ("angle", "hat"))
    wider = np.where(as_meshed != twice, twice, stocky) & halved & ~on_plate
    wider &= np.where(flat, across != half.lies_flat, ~across)
    wider = np.where(half.kind == "bulb", halved, wider)
    shaped = halved & np.isin(half.kind, (*OPEN_KINDS, "hat"))
    higher = shaped & flat & (wider != half.lies_flat)
    return replace(
        half,
        kind=np.where(wider & (half.kind == "angle"), "tee", half.kind),
        name=np.where(halved & (half.lumping == 1), "", half.name),  # it was the half's
        height=half.height * (1 + higher),
        web_thickness=half.web_thickness * (1 + (shaped & ~higher)),
        flange_width=half.flange_width * (1 + (shaped & wider)),
        flange_thickness=half.flange_thickness * (1 + (shaped & ~wider)),
        **{
            name: getattr(half, name) * (1 + halved)
            for name in ("area", "inertia", "lateral_inertia")
        },
    )


def _in_words(
    model: Model, cuts: Sequence[Cut], members: PlaneMembers, stated: Bools
) -> Iterator[str]:
    if (rows := members.halved & (members.cut < 0)).any():
        yield f"As the job file says, {_described(model, rows, 2)} are checked whole."
    for number, cut in enumerate(cuts):
        own = members.cut == number
        plane = f"the plane {'of symmetry ' * cut.likely}{cut.name}"
        if (rows := own & members.halved).any():
            assumed = bool((rows & ~stated).any())
            yield (
                f"In {plane}, {_described(model, rows, 2)} are taken as meshed at half their "
                "thickness or section, and are checked whole with the same stresses."
                + " If they are whole already, give [[thickness]] with halved = false."
                * assumed
            )
        if (rows := own & ~members.halved & ~stated & (members.lighter | cut.likely)).any():
            why = (
                "show no sign of being halved, and are checked as meshed. If they are whole, the "
                "solution stands for twice that steel, and their stresses may be too low."
                if cut.likely
                else "are checked as meshed, since its restraints may be a support."
            )
            yield (
                f"In {plane}, {_described(model, rows, 1)} {why} If they are halved, give "
                "[[thickness]] with halved = true."
            )


def _described(model: Model, rows: Bools, factor: int) -> str:
    shells, beams = np.split(rows, [len(model.shells)])
    sizes = [
        f"{t:g}" + f" to {factor * t:g}" * (factor > 1)
        for t in np.unique(model.shells.thickness[shells].round(2))
    ]
    parts = [
        *[f"{shells.sum()} shells ({first_few(sizes, 4)} mm)"] * bool(shells.any()),
        *[f"{beams.sum()} beams"] * bool(beams.any()),
    ]
    return f"{' and '.join(parts)}, such as element {model.element_ids[rows][0]},"
