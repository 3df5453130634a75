"""UR S21 [3.2] and [3.4.1]: net thickness of plating and webs. In mm, N/mm² and kN/m²."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fepost.s21.cover import BOTTOM, EDGE, TOP, WEB, Cover
from fepost.s21.requirements.demand import Demand, stress_along
from fepost.s21.requirements.table import Kind, Requirements, Term, judged, one_each
from readers.common.arrays import Bools, Floats, Ints
from readers.common.groups import best_rows, largest, marked
from readers.geometry import unit

SPACING = Term("s", "stiffener spacing", "mm")
STRENGTH = Term("R_eH", "yield stress", "N/mm²")
ALLOWABLE = Term("σ_a", "allowable stress, Tab 4", "N/mm²")
NO_PRESSURE = "the pressure is not known; give it in the job file"
WEB_SPACING = "s is the short side of the web between its stiffeners, girders and flanges"
TOP_PLATING = Kind(
    "3.2",
    "top plating thickness",
    "mm",
    "max(0.0158 F_p s √(P/(0.95 R_eH)), 0.01 s, 6)",
    "s is the panel's width, and its weakest shell counts. σ is read at the centres of the shells "
    "on a girder, along that girder. P is the pressure on at least half of the panel, in either "
    "sense, and no less than P_HC in a weather load case",
    is_thickness=True,
)
BOTTOM_PLATING = Kind(
    "3.2",
    "bottom plating thickness",
    "mm",
    "5; with project cargo max(0.0065 s, 5)",
    "bottom plating that is in the model carries load, so [3.2.2] applies",
    is_thickness=True,
)
GIRDER_WEB = Kind(
    "3.4", "girder web thickness", "mm", "max(0.0065 s, 5)", WEB_SPACING, is_thickness=True
)


def bending_thickness(s: Floats, pressure: Floats, r_eh: Floats) -> Floats:
    """[3.2], [3.4.2]: without the factor F_p."""
    return 0.0158 * s * np.sqrt(pressure / (0.95 * r_eh))


def membrane_factor(usage: Floats) -> Floats:
    """[3.2]: F_p, from σ/σ_a."""
    return np.where(usage >= 0.8, 1.9 * usage, 1.5)


def top_thickness(s: Floats, pressure: Floats, r_eh: Floats, f_p: Floats) -> Floats:
    """[3.2]."""
    return np.fmax(f_p * bending_thickness(s, pressure, r_eh), np.maximum(0.01 * s, 6.0))


def web_thickness(s: Floats) -> Floats:
    """[3.4.1], and [3.2.2] with project cargo."""
    return np.maximum(0.0065 * s, 5.0)


class Plates:
    """The shells of some panels. Each panel gets the row of its weakest."""

    def __init__(self, cover: Cover, chosen: Bools) -> None:
        shells, panel = cover.model.shells, cover.structure.shells.panel
        self.panels = np.flatnonzero(chosen)
        self.shell = np.flatnonzero(np.append(chosen, False)[panel])
        self.panel = panel[self.shell]
        self.s, self.t = cover.spacing[self.panel], shells.thickness[self.shell]
        self.r_eh = shells.yield_stress[self.shell]

    def weakest(self, usage: Floats) -> Ints:
        score = np.where(np.isnan(usage), 1.0, usage).round(6)
        return best_rows(np.searchsorted(self.panels, self.panel), score, len(self.panels))

    def thickness(
        self, kind: Kind, required: Floats, terms: dict[Term, Floats], **others: Any
    ) -> Requirements:
        """A term that is NaN leaves the row in doubt."""
        unknown = np.isnan(sum(terms.values(), self.t))
        usage = required / self.t
        at = self.weakest(np.where(unknown & ~(usage > 1), np.nan, usage))
        doubt = np.where(unknown[at], "a stress, yield stress or pressure is not known", "")
        terms = {term: values[at] for term, values in terms.items()}
        rows = kind, self.shell[at], self.t[at], required[at], terms
        return judged(*rows, doubt=doubt, panels=one_each(self.panels), **others)


def least_thicknesses(cover: Cover, project_cargo: bool) -> Iterator[Requirements]:
    bottom, webs = (
        Plates(cover, cover.part == BOTTOM),
        Plates(cover, np.isin(cover.part, (WEB, EDGE))),
    )
    required = web_thickness(bottom.s * project_cargo)
    yield bottom.thickness(BOTTOM_PLATING, required, {SPACING: bottom.s})
    yield webs.thickness(GIRDER_WEB, web_thickness(webs.s), {SPACING: webs.s})


class TopPlating:
    def __init__(self, cover: Cover) -> None:
        self._cover, self._plates = cover, Plates(cover, cover.part == TOP)
        edges = cover.members.edges
        on_girder = marked(edges.edge[(cover.webs.girder >= 0)[edges.shell]], len(edges) + 1)
        is_girder = np.isin(cover.structure.beams.role, ("girder", "unassessed"))
        on_girder[cover.members.edge_of_beam[is_girder]] = True
        halves = np.flatnonzero(on_girder[edges.edge] & cover.shells_of(TOP)[edges.shell])
        self._flange, self._along = edges.shell[halves], unit(edges.vectors(edges.edge[halves]))

    def __call__(self, demand: Demand) -> Requirements:
        cover, of = self._cover, self._plates
        stress = abs(stress_along(cover.model.geometry, demand.stress, self._flange, self._along))
        panel = cover.structure.shells.panel[self._flange]
        sigma = largest(panel, stress[:, 0], len(cover.part), 0.0)[of.panel]
        allowable, pressure = demand.allowable * of.r_eh, demand.even[of.panel]
        f_p = membrane_factor(sigma / allowable)
        terms = {
            SPACING: of.s,
            Term("P", "pressure", "kN/m²"): pressure,
            STRENGTH: of.r_eh,
            ALLOWABLE: allowable,
            Term("σ", "normal stress along a girder, Fig 4", "N/mm²"): sigma,
            Term("F_p", "1.5, or 1.9 σ/σ_a from σ/σ_a = 0.8"): f_p,
            Term("t_P", "the thickness for the pressure", "mm"): f_p
            * bending_thickness(of.s, pressure, of.r_eh),
        }
        required = top_thickness(of.s, pressure, of.r_eh, f_p)
        return of.thickness(TOP_PLATING, required, terms, case=demand.case)
