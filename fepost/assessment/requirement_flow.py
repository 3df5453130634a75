"""Let the load cases flow through the requirements of UR S21."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fepost.assessment.doubts import is_doubted
from fepost.assessment.element_flow import TakenCase
from fepost.inputs.record import Inputs
from fepost.loading.lateral import LateralLoads
from fepost.loading.spread import SpreadLoads
from fepost.rules.interface import Loads
from fepost.rules.s35.columns import SECTION_2
from fepost.s21.corrosion import Corrosion, additions_requirement, corrosion_of
from fepost.s21.cover import BOTTOM, EDGE, TOP, WEB, Cover
from fepost.s21.criteria import ALLOWABLES
from fepost.s21.flanges import find_flanges
from fepost.s21.requirements import girders, plates
from fepost.s21.requirements.demand import Demand
from fepost.s21.requirements.edge_girders import EdgeGirders
from fepost.s21.requirements.loads import WEATHER_PRESSURE, Applied, TopLoads
from fepost.s21.requirements.stiffeners import Stiffeners
from fepost.s21.requirements.table import Requirements, doubted, gathered, worse_of
from fepost.s21.statement import Statement
from fepost.store import Case
from panel_extraction.extraction import extract_members
from panel_extraction.overrides import Selection
from readers.common.arrays import Floats
from readers.common.groups import marked, medians
from readers.forces import Forces
from readers.model import LoadCase, Model

_AT_REST = "no load case has this cargo with its acceleration"
_NO_LOAD = 3.0  # kN/m²; the weight of the steel is less
Found = tuple[list[Requirements], list[Requirements]]  # to keep the worst of; to keep as they are


def cover_of(inputs: Inputs, cases: Sequence[Case]) -> Cover:
    model, pairs = inputs.model, zip(cases, inputs.load_cases, strict=True)
    first = next((fields for case, fields in pairs if case.load_type == "weather"), None)
    weather = _resultant(model, first) if first else None
    return Cover(model, *extract_members(model, inputs.overrides), inputs.vertical, weather)


def _resultant(model: Model, case: LoadCase) -> Floats:
    """Of the loads that are known."""
    forces, read = case.forces() if case.forces else Forces(), case.pressure or case.stated_pressure
    parts = [part.values for part in (forces.at_nodes, forces.on_shells, forces.on_beams)]
    if read:
        parts.append((read() * model.geometry.area)[:, None] * model.geometry.normal)
    return np.nansum(np.vstack(parts), axis=0)


def waivers(
    cover: Cover | None, stated: Statement | None
) -> list[tuple[Selection, dict[str, str]]]:
    """[3.6.2], as the rule's option for the bottom of a double skin over a dry hold."""
    if not (cover and stated and stated.dry_hold and cover.is_double_skin):
        return []
    bottom = Selection("dry_hold", cover.shells_of(BOTTOM), np.zeros(len(cover.model.beams), bool))
    return [(bottom, {SECTION_2.name: "waived"})]


class RequirementFlow:
    """`of_case` may be called from several threads at once."""

    def __init__(
        self, cover: Cover, stated: Statement, cases: Sequence[Case], lateral: LateralLoads
    ) -> None:
        self._cover, self._stated, self._cases = cover, stated, cases
        panel, top = cover.structure.shells.panel, cover.shells_of(TOP)
        self._spread = SpreadLoads(cover.model, panel, lateral, top, -cover.up)
        self._pressed = np.flatnonzero(cover.shells_of(TOP, EDGE))
        self._flanges = find_flanges(cover)
        self._loads, self._top = TopLoads(cover, stated), plates.TopPlating(cover)
        self._edges, self._stiffeners = EdgeGirders(cover, stated), Stiffeners(cover)
        self._flange_edges = girders.FlangeEdges(cover, self._flanges)
        self._worst: dict[str, Requirements] = {}
        self._kept: list[Requirements] = []

    def of_case(self, index: int, fields: LoadCase, taken: TakenCase, loads: Loads) -> Found:
        case, demand = self._cases[index], self._demand(index, fields, taken.stress, loads)
        cargoes = [cargo for cargo in self._stated.cargoes if cargo.load_case == case.id]
        worst = [self._flange_edges(demand)]
        kept: list[Requirements] = []
        if cargoes or case.load_type == "weather":
            force = (taken.balance.force - self._steel_weight(fields)) / 1000
            applied = Applied(index, self._spread.applied(fields), force)
            moving = {each.id for each in self._cases if each.load_type != "static"}
            at_rest = moving.isdisjoint(cargo.load_case for cargo in self._stated.cargoes)
            kept += self._loads.cargo(cargoes, applied, case.id in moving, _AT_REST * at_rest)
            if case.load_type == "weather" and not self._is_horizontal(demand):
                worst.append(self._loads.weather(applied))
                demand = self._with_weather(demand)
        return [*worst, *self._local(demand)], kept

    def add(self, found: Found) -> None:
        for part in found[0]:
            name = part.kinds[0].name
            self._worst[name] = worse_of(self._worst[name], part) if name in self._worst else part
        self._kept += found[1]

    def result(self, others: list[Requirements], doubt: str) -> tuple[Requirements, Corrosion]:
        cover, stated, model = self._cover, self._stated, self._cover.model
        if WEATHER_PRESSURE.name not in self._worst:
            self.add((self._without_weather(), []))
        parts = [
            *(*others, *self._worst.values(), *self._kept),
            *plates.least_thicknesses(cover, stated.project_cargo),
            *self._stiffeners.as_built(),
            self._edges.under_the_sea(),
            *girders.flange_requirements(cover, self._flanges, stated.girders),
        ]
        corrosion = corrosion_of(cover, stated)
        if stated.ship_type:
            parts.append(additions_requirement(cover, stated, corrosion, stated.ship_type))
        found = gathered(parts)
        touched = np.append(is_doubted(model), False)[found.rows.element]
        found = doubted(found, np.full(len(touched), bool(doubt)), doubt)
        return doubted(found, touched, "something on it is not understood"), corrosion

    def _without_weather(self) -> list[Requirements]:
        """No load case presses the top plating as weather, which the scantlings must still bear."""
        model, nothing = self._cover.model, np.zeros(len(self._cover.part))
        typed = [at for at, case in enumerate(self._cases) if case.load_type == "weather"]
        applied = Applied(typed[0], np.zeros(len(model.shells)), np.zeros(3)) if typed else None
        stresses = np.zeros((len(model.shells), 3)), np.zeros(len(model.beams))
        alone = Demand(-1, ALLOWABLES["weather"], *stresses, None, nothing, nothing)
        return [self._loads.weather(applied), *self._local(self._with_weather(alone))]

    def _local(self, demand: Demand) -> Iterator[Requirements]:
        yield from (self._top(demand), self._edges(demand), *self._stiffeners(demand))

    def _demand(self, index: int, fields: LoadCase, stress: Floats, loads: Loads) -> Demand:
        cover, model = self._cover, self._cover.model
        panel, count = cover.structure.shells.panel[self._pressed], len(cover.part)
        pressure = self._spread.even(fields)[self._pressed]
        even = -medians(panel, -np.nan_to_num(pressure), model.geometry.area[self._pressed], count)
        even[marked(panel[np.isnan(pressure)], count)] = np.nan
        normal = cover.structure.rectangles.normal[cover.rectangle]
        inwards = np.sign(normal @ cover.up) * np.where(cover.part == TOP, -1, 1)
        return Demand(
            index,
            self._cases[index].yield_allowable,
            stress,
            fields.beam_stress() if fields.beam_stress else np.full(len(model.beams), np.nan),
            fields.displacements() if fields.displacements else None,
            abs(even),
            inwards * loads.pressure[cover.rectangle],
        )

    def _with_weather(self, demand: Demand) -> Demand:
        """The scantlings meet the rule's pressure, should the model have less."""
        least = np.where(self._cover.part == TOP, self._loads.p_hc, 0.0)
        bending = np.where(abs(demand.bending) < least, least, demand.bending)
        return replace(demand, even=np.maximum(demand.even, least), bending=bending)

    def _is_horizontal(self, demand: Demand) -> bool:
        """A load case of [2.2], beside one of the vertical weather load."""
        part = self._cover.part
        weather = sum(case.load_type == "weather" for case in self._cases)
        bare = (abs(demand.bending[part == TOP]) < _NO_LOAD).all()
        return bool(weather > 1 and bare and (demand.even[part == EDGE] > _NO_LOAD).any())

    def _steel_weight(self, fields: LoadCase) -> Floats:
        """In N. The webs tell it, since cargo that is given as mass lies on the plating."""
        model, is_web = self._cover.model, self._cover.shells_of(WEB, EDGE)
        on_shells = (fields.forces() if fields.forces else Forces()).on_shells
        if not is_web[on_shells.rows].any():
            return np.zeros(3)
        volume = np.nan_to_num(model.geometry.area * model.shells.thickness)
        whole = volume.sum() + np.nansum(
            model.beam_lengths * model.sections.area[model.beams.section]
        )
        of_webs = on_shells.values[is_web[on_shells.rows]].sum(axis=0)
        return np.asarray(of_webs * whole / volume[is_web].sum())
