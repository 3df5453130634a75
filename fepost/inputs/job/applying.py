"""Complete what was read with what the job file states."""

from dataclasses import replace

import numpy as np

from fepost.inputs.job.corrosion import with_net_scantlings
from fepost.inputs.job.cover import statement_of
from fepost.inputs.job.document import Document
from fepost.inputs.job.idealisation import as_point, overrides_of, rule_options
from fepost.inputs.job.load_cases import with_load_cases
from fepost.inputs.job.schema import Job
from fepost.inputs.job.selecting import Selector
from fepost.inputs.job.thickness import with_true_thicknesses
from fepost.inputs.record import Inputs
from fepost.s21.corrosion import double_skin_additions
from fepost.s21.cover import Cover
from fepost.s21.criteria import CORROSION_ADDITIONS
from panel_extraction.extraction import extract_members
from panel_extraction.regions.cuts import find_cuts
from readers.common.arrays import Floats
from readers.common.text import first_few


def apply_job(
    inputs: Inputs, job: Job, document: Document, with_results: bool, as_part: bool
) -> Inputs:
    select = Selector(inputs.model)
    inputs = replace(
        inputs,
        job=document.path,
        overrides=overrides_of(job, document, select),
        overruled=(*document.in_words(), *_additions_in_words(job)),
        rules=tuple(dict.fromkeys(job.rule)),
        allowable=job.allowable,
        rule_options=rule_options(job, document, select),
        unread_accepted=job.ignore_unread is not None,
        title_block=job.report.model_dump(exclude_none=True),
        girder_span=job.s21.girder_span,
        vertical=as_point(job.s21.vertical) if job.s21.vertical else None,
    )
    inputs = _without_harmless(inputs, job, document)
    inputs = _with_materials(inputs, job, document, select)
    if as_part:
        inputs = replace(inputs, cuts=find_cuts(inputs.model, inputs.overrides.lines))
    inputs = with_true_thicknesses(inputs, job, document, select)
    deducted = _deductions(inputs, job, document, select)
    place = document.place("corrosion" if job.corrosion else "s21")
    shells, beams = np.split(deducted, [len(inputs.model.shells)])
    inputs = with_net_scantlings(inputs, shells, beams, place)
    stiffeners = tuple(
        replace(one, shell_corrosion=shells.max(where=one.selection.shells, initial=0.0))
        for one in inputs.overrides.stiffeners
    )
    inputs = replace(inputs, overrides=replace(inputs.overrides, stiffeners=stiffeners))
    if with_results and inputs.load_cases:
        inputs = with_load_cases(inputs, job, document, select)
    return replace(inputs, s21=statement_of(inputs, job, document, select, deducted))


def _without_harmless(inputs: Inputs, job: Job, document: Document) -> Inputs:
    def plain(name: str) -> str:
        return "".join(name.split()).casefold()

    unknown = inputs.model.unknown
    found, harmless = {plain(entry.name) for entry in unknown}, set(map(plain, job.harmless))
    if strays := [name for name in job.harmless if plain(name) not in found]:
        names = first_few([f'"{name}"' for name in dict.fromkeys(e.name for e in unknown)], 10)
        warning = (
            f'{document.place(key="harmless")}: "{strays[0]}" is not among what fepost does not '
            f"understand in these files ({names or 'nothing'}), so the entry has no effect."
        )
        inputs = replace(inputs, warnings=(*inputs.warnings, warning))
    if not harmless:
        return inputs
    kept = tuple(entry for entry in unknown if plain(entry.name) not in harmless)
    return replace(inputs, model=replace(inputs.model, unknown=kept))


def _with_materials(inputs: Inputs, job: Job, document: Document, select: Selector) -> Inputs:
    if not job.material:
        return inputs
    model = inputs.model
    shells, beams = model.shells.yield_stress.copy(), model.beams.yield_stress.copy()
    for place, entry in document.placed("material", job.material):
        chosen = select(place, entry)
        shells[chosen.shells] = beams[chosen.beams] = entry.yield_stress
    model = replace(
        model,
        shells=replace(model.shells, yield_stress=shells),
        beams=replace(model.beams, yield_stress=beams),
    )
    had_one = np.isfinite(inputs.model.shells.yield_stress).any()
    sources = dict.fromkeys([*([inputs.yield_source] if had_one else []), "job file"])
    return replace(inputs, model=model, yield_source=" and ".join(sources))


def _deductions(inputs: Inputs, job: Job, document: Document, select: Selector) -> Floats:
    """In mm, from each shell and then each beam."""
    model, s21 = inputs.model, job.s21
    deducted: Floats = np.zeros(len(model.element_ids))
    if s21.scantlings == "gross" and s21.ship:
        deducted[:] = CORROSION_ADDITIONS[s21.ship][0]
        if s21.skin == "double":
            cover = Cover(model, *extract_members(model, inputs.overrides), inputs.vertical)
            deducted = double_skin_additions(cover, s21.ship)
    for place, entry in document.placed("corrosion", job.corrosion):
        chosen = select(place, entry)
        deducted[np.append(chosen.shells, chosen.beams)] = entry.deduction
    return deducted


def _additions_in_words(job: Job) -> list[str]:
    if not job.s21.ship:
        return []
    single, outer, inner = CORROSION_ADDITIONS[job.s21.ship]
    amount = f"{single:g} mm"
    if job.s21.skin == "double":
        amount = f"{outer:g} mm on the outer plating and {inner:g} mm inside"
    use = "deducted" if job.s21.scantlings == "gross" else "to be added to these net scantlings"
    return [f"Corrosion addition by UR S21 Tab 8: {amount}, {use}"]
