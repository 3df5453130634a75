"""UR S21 [1.4] and [3.3]: the stiffeners. Lengths in mm, stresses in N/mm², pressures in kN/m²."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from fepost.rules.open_section import OpenProfile, as_rectangles, with_plating
from fepost.rules.s35.stiffener_model import trough_depth
from fepost.s21.cover import BOTTOM, TOP, Cover
from fepost.s21.requirements.demand import Demand, stress_along
from fepost.s21.requirements.plates import ALLOWABLE, NO_PRESSURE, SPACING
from fepost.s21.requirements.table import Kind, Requirements, Term, distinct_marks, judged
from readers.common.arrays import Bools, Floats, Notes, no_notes, rows_of, with_reasons
from readers.common.groups import first_rows, least, marked, means, ratio
from readers.geometry import dot, norm

_CARLING = 0.7  # cosine between a stiffener and the long side of its panel, at most
_OFF_PLATE = 0.25  # of its height; the stress of a beam that lies nearer tells no slope
_LOAD = (
    "s is the mean width of the panels on both sides, and of a trough b1 + b2. Brackets do not "
    "shorten l. A point load counts as the even pressure that bends the stiffener as much"
)
SNIPED_ENDS = Kind(
    "1.4",
    "sniped ends",
    "",
    "none",
    "it holds for the stiffeners that carry the plating, not for carlings or those on webs. An end "
    "is sniped where it is pinned, stops short of its support, or the job file says so",
    at_most=True,
)
WEB_THICKNESS = Kind(
    "3.3",
    "stiffener web thickness",
    "mm",
    "4",
    "it holds for the plating's stiffeners, and for those on webs whose profile is known",
    is_thickness=True,
)
SECTION_MODULUS = Kind(
    "3.3",
    "stiffener section modulus",
    "cm³",
    "P s l²/(f_bc σ_a)",
    f"{_LOAD}. Every end that is not sniped is clamped, also on an edge girder. A bulb counts as "
    "its equivalent angle of UR S35",
)
SHEAR_AREA = Kind(
    "3.3",
    "stiffener shear area",
    "cm²",
    "8.7 P s l/σ_a × 10⁻³",
    "the area is the profile's height times its web's thickness, without the plating",
)
COMBINED_STRESS = Kind(
    "3.3",
    "stiffener stress with girder bending",
    "N/mm²",
    "σ_a",
    "the girders' part is the mean stress along the span, in the plating or at the flange, "
    "whichever is worse. The pressure adds σ_P in the flange at clamped ends, and half of that, "
    "reversed, at mid-span; with a sniped end, all of it there",
    at_most=True,
)


def required_modulus(load: Floats, span: Floats, f_bc: Floats, allowable: Floats) -> Floats:
    """[3.3], in cm³. `load` is P s."""
    return load * (span / 1000) ** 2 / (f_bc * allowable)


def required_shear_area(load: Floats, span: Floats, allowable: Floats) -> Floats:
    """[3.3], in cm². `load` is P s."""
    return 8.7e-3 * load * (span / 1000) / allowable


class Stiffeners:
    def __init__(self, cover: Cover) -> None:
        self._cover, self._of, self._roots = cover, cover.members.stiffeners, cover.members.roots
        of, roots, rectangles = self._of, self._roots, cover.structure.rectangles
        self._panel = panel = cover.structure.shells.panel[roots.shell]
        count, at = len(of.span), cover.rectangle[panel]
        self._carrying = marked(roots.stiffener[np.isin(cover.part[panel], (TOP, BOTTOM))], count)
        lengthwise = abs(dot(roots.along, rectangles.x_axis[at])) > _CARLING
        self._loaded = self._rows(self._carrying)
        self._is_carling = ~marked(roots.stiffener[lengthwise], count)
        # Across a panel, a stiffener gathers load from no further away than its own length.
        across = np.minimum(rectangles.a[at], of.span[roots.stiffener])
        trough = of.profile == "U"
        self._width = np.where(lengthwise, cover.spacing[panel], across) * (
            1 + trough[roots.stiffener]
        )
        self._s = self._mean(self._width)
        inwards = np.where(cover.part[panel] == TOP, -1, 1) * (roots.rise @ cover.up)
        self._inside = np.where(self._mean(inwards) < -0.1, -1.0, 1.0)

        size = as_rectangles(of.profile, OpenProfile(of.hw, of.tw, of.bf, of.tf))
        with np.errstate(all="ignore"):
            folded = trough_depth(of.hw, of.b1, of.bf), 2 * of.tw, of.bf, of.tf
            found = np.where(trough, folded, (size.hw, size.tw, size.bf, size.tf))
            self._size = size = OpenProfile(*np.where(of.reason == "", found, np.nan))
            self._t = least(roots.stiffener, cover.model.shells.thickness[roots.shell], count)
            section = with_plating(size, self._s, self._t)
        self._modulus = (
            section.inertia / np.maximum(section.z_top, section.z_plate + self._t / 2) / 1e3
        )

    def _mean(self, by_root: Floats) -> Floats:
        return means(self._roots.stiffener, by_root, self._roots.length, len(self._of.span))

    def _rows(self, chosen: Bools) -> Callable[..., Requirements]:
        """`judged` for some of the stiffeners, from figures of all."""
        members, rows = self._cover.members, np.flatnonzero(chosen)
        element = self._cover.model.element_rows(self._of.element[rows])
        panels = distinct_marks(rows_of(rows, self._roots.stiffener), self._panel)
        elements = distinct_marks(rows_of(rows, members.web_of), members.web_element)

        def of_kind(
            kind: Kind,
            has: Floats,
            needs: Floats,
            terms: dict[Term, Floats],
            doubt: Notes,
            case: int,
        ) -> Requirements:
            own = {term: values[rows] for term, values in terms.items()}
            figures = kind, element, has[rows], needs[rows], own
            return judged(*figures, case=case, doubt=doubt[rows], panels=panels, elements=elements)

        return of_kind

    def as_built(self) -> Iterator[Requirements]:
        of = self._of
        snipes = (of.ends != "continuous") * 1.0 + (of.ends == "sniped")
        carrying = self._rows(self._carrying & ~self._is_carling)
        yield carrying(SNIPED_ENDS, snipes, 0 * snipes, {}, no_notes(len(snipes)), -1)
        open_ones = self._rows((of.profile != "U") & (self._carrying | (of.reason == "")))
        least_web = np.full(len(snipes), 4.0)
        yield open_ones(WEB_THICKNESS, self._size.tw, least_web, {}, of.reason, -1)

    def __call__(self, demand: Demand) -> Iterator[Requirements]:
        of, size = self._of, self._size
        load = self._mean(self._width * demand.bending[self._panel])
        f_bc = np.where((of.ends == "continuous") & ~of.overhanging, 12.0, 8.0)
        allowable = demand.allowable * of.yield_stress
        modulus = required_modulus(abs(load), of.span, f_bc, allowable)
        shear = required_shear_area(abs(load), of.span, allowable)
        area = (size.hw + size.tf) * size.tw / 100
        as_cantilever = (4 * modulus > self._modulus) | (2 * shear > area)
        doubt = with_reasons(
            of.reason,
            (np.isnan(load), NO_PRESSURE),
            (of.overhanging & as_cantilever, "an end rests on nothing; state its ends"),
        )
        terms = {
            Term("P", "pressure", "kN/m²"): abs(load) / self._s,
            SPACING: self._s,
            Term("l", "span", "m"): of.span / 1000,
            ALLOWABLE: allowable,
        }
        web = {
            Term("h_w", "web height", "mm"): size.hw,
            Term("t_w", "web thickness; of a trough, both", "mm"): size.tw,
            Term("t_f", "flange thickness", "mm"): size.tf,
        }
        fixity = {Term("f_bc", "12 with both ends clamped, else 8"): f_bc}
        rest = {Term("b_f", "flange width", "mm"): size.bf, Term("t_p", "plating", "mm"): self._t}

        rows = partial(self._loaded, doubt=doubt, case=demand.case)
        yield rows(SECTION_MODULUS, self._modulus, modulus, terms | fixity | web | rest)
        yield rows(SHEAR_AREA, area, shear, terms | web)

        at_plate, at_flange = self._from_girders(demand)
        local = np.sign(load) * self._inside * allowable * modulus / self._modulus
        at_ends, in_span = np.where(f_bc == 12, -local, 0.0), np.where(f_bc == 12, local / 2, local)
        totals = [abs(own + at) for own in (at_plate, at_flange) for at in (at_ends, in_span)]
        stresses = {
            Term("Z", "section modulus", "cm³"): self._modulus,
            Term("σ_g,p", "from the girders, in the plating; tension +", "N/mm²"): at_plate,
            Term("σ_g,f", "the same at the flange", "N/mm²"): at_flange,
            Term("σ_P", "from the pressure, P s l²/(f_bc Z)", "N/mm²"): abs(local),
        }
        yield rows(COMBINED_STRESS, np.max(totals, axis=0), allowable, terms | fixity | stresses)

    def _from_girders(self, demand: Demand) -> tuple[Floats, Floats]:
        """The mean stress along each span in the plating, and by a straight line from there
        through the stiffener's own elements, at its flange."""
        model, members, roots = self._cover.model, self._cover.members, self._roots
        count, shells = len(self._s), len(model.shells)
        stress = stress_along(model.geometry, demand.stress, roots.shell, roots.along)
        at_plate = self._mean(stress[:, 0])
        is_shell, height = members.web_element < shells, self._size.hw + self._size.tf
        along = roots.along[first_rows(roots.stiffener, count)][members.web_of[is_shell]]
        shell, beam = members.web_element[is_shell], members.web_element[~is_shell] - shells
        own, level, weight = np.ones((3, len(is_shell)))
        own[is_shell] = stress_along(model.geometry, demand.stress, shell, along)[:, 0]
        level[is_shell], weight[is_shell] = 0.5, model.geometry.area[shell]
        own[~is_shell] = demand.beam_stress[beam]
        level[~is_shell] = norm(model.beams.offset[beam]) / height[members.web_of[~is_shell]]
        own, level = (means(members.web_of, values, weight, count) for values in (own, level))
        slope = ratio(own - at_plate, np.where(level > _OFF_PLATE, level, 0.0))
        return at_plate, at_plate + np.nan_to_num(slope)
