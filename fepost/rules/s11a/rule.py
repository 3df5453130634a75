"""Parts B and D as a rule for `fepost check` and `fepost table`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from fepost.rules.defaults import option
from fepost.rules.findings import (
    Finding,
    any_stiffener,
    first_note,
    from_compressed_ends,
    governing,
    not_steel,
    of_plate,
    uncovered_stiffeners,
    unknown_pressure,
    von_mises,
    worst_corner,
    worst_stiffener,
)
from fepost.rules.interface import Column, Floats, Loads, Plates, Rule, Stiffeners, Utilisations
from fepost.rules.s11a.plate import CASE_COLUMNS, NEGLIGIBLE, PlateCheck
from fepost.rules.s11a.profiles import Profiles, built_up
from fepost.rules.s11a.scantlings import (
    BUCKLING_SHARE,
    COMPARTMENTS,
    LARGEST_CORROSION,
    corrosion_addition,
    net_profiles,
)
from fepost.rules.s11a.stiffener import (
    Capacity,
    StiffenedPlates,
    edge_factor,
    stiffener_capacity,
    stiffener_use,
)
from fepost.rules.s35.edge_support import RIGID_GIRDER, by_edge
from fepost.rules.s35.effective_width import plating_reduction
from fepost.rules.s35.plate_model import is_stiffened
from fepost.rules.trace import NO_TRACE, Trace

MODES = ("plate", "overall", "stiffener-induced", "plate-induced")
_GONE = "nothing is left of the {} after the corrosion and voluntary additions"

COMPARTMENT = Column(
    "compartment",
    "on the stiffener's face of the plate; thicknesses are then as built",
    choices=tuple(COMPARTMENTS),
    default="",
)
BEHIND = Column(
    "compartment_behind",
    "on the other face, if it differs",
    choices=tuple(COMPARTMENTS),
    default="",
)
VOLUNTARY = Column(
    "voluntary", "voluntary addition", "mm", default=0.0, minimum=0.0, maximum=LARGEST_CORROSION
)
T_NET = Column("t_net", "net thickness of the plate", "mm")


def _net_scantlings(
    plates: Plates, stiffeners: Stiffeners, trace: Trace
) -> tuple[Plates, Profiles]:
    """B 1 to B 3. NaN stands for a member of which nothing is left."""
    front, behind = option(plates, COMPARTMENT), option(plates, BEHIND)
    front = np.where(front == "", behind, front)
    t_c, voluntary = corrosion_addition(front, behind), option(plates, VOLUNTARY)
    t = plates.t - voluntary - BUCKLING_SHARE * t_c
    stiffener_t_c = corrosion_addition(front, front)[stiffeners.plate]
    built = Profiles(stiffeners.profile, stiffeners.hw, stiffeners.tw, stiffeners.bf, stiffeners.tf)
    net = built_up(
        net_profiles(built, voluntary[stiffeners.plate] + BUCKLING_SHARE * stiffener_t_c)
    )
    usable = (net.tw > 0) & (net.hw > 0) & ((np.minimum(net.tf, net.bf) > 0) | (net.kind == "flat"))
    usable &= ~stiffeners.reason.astype(bool) & (net.kind != "U")

    note = partial(trace.record, "Net scantlings", unit="mm")
    note("t_c", "corrosion addition of the plate", t_c, clause="B 2")
    note("t_p", "net thickness of the plate", t, clause="B 1")
    note("t_c", "corrosion addition of the stiffener", stiffener_t_c, clause="B 2")
    note("h_w", "net web height; a bulb as an angle", net.hw, clause="B 3, D 4.3.8")
    note("t_w", "net web thickness", net.tw, clause="B 3")
    note("b_f", "net flange width", net.bf, clause="B 3, D 4.3.8")
    note("t_f", "net flange thickness", net.tf, clause="B 3, D 4.3.8")
    sizes = (np.where(usable, size, np.nan) for size in (net.hw, net.tw, net.bf, net.tf))
    return replace(plates, t=np.where(t > 0, t, np.nan)), Profiles(net.kind, *sizes)


def _stiffener_findings(
    plates: Plates, stiffeners: Stiffeners, profiles: Profiles, capacity: Capacity
) -> tuple[list[Finding], list[Finding]]:
    """What leaves a plate's stiffeners unchecked, and what puts them out of range."""
    having = partial(any_stiffener, plates, stiffeners)
    uncovered = uncovered_stiffeners(plates, stiffeners)
    limits = [(having(holds), text) for holds, text in capacity.out_of_range]
    unchecked: list[Finding] = [
        (uncovered != "", uncovered),
        (having(np.isnan(profiles.tw)), _GONE.format("stiffener")),
        limits[0],
    ]
    as_angle = having(profiles.kind == "L2"), "UR S11A has no L2 profile; it is taken as an angle"
    return unchecked, [*limits[1:], as_angle]


def _stiffener_etas(
    stiffeners: Stiffeners, capacity: Capacity, loads: Loads, trace: Trace
) -> Floats:
    """(3, stiffeners): overall, stiffener-induced and plate-induced."""
    row, unknown = stiffeners.plate, stiffeners.side == 0
    use = partial(stiffener_use, capacity, loads.sigma_x_mean[row], np.abs(loads.tau[row]))
    pressure = np.nan_to_num(loads.pressure[row]) * np.where(unknown, 1.0, stiffeners.side)
    found = np.array(use(pressure, trace))
    if unknown.any():
        found = np.maximum(found, use(np.where(unknown, -pressure, pressure)))
        meaning = "with the pressure on the worse face"
        trace.record("Stiffener", "η", meaning, found[1:].max(axis=0), "", "D 4.4.1")
    return found


def prepare(
    plates: Plates, stiffeners: Stiffeners, trace: Trace = NO_TRACE
) -> Callable[[Loads], Utilisations]:
    plates, profiles = _net_scantlings(plates, stiffeners, trace)
    row, stiffened = stiffeners.plate, any_stiffener(plates, stiffeners)
    b, t, r_eh, e = (v[row] for v in (plates.b, plates.t, plates.yield_stress, plates.modulus))
    factor = edge_factor(profiles.kind, stiffeners.ends, profiles.tw, t)
    f_long = by_edge(stiffeners, factor, plates.rigid_girders, RIGID_GIRDER).mean(axis=1)
    check_plates = PlateCheck(plates, np.where(is_stiffened(plates), f_long, 1.0), trace)
    b_eff1 = b * plating_reduction(b, t, r_eh, e, factor)
    capacity = stiffener_capacity(
        StiffenedPlates(
            profiles, b, b_eff1, t, plates.a[row], stiffeners.span, stiffeners.ends, r_eh,
            stiffeners.yield_stress, e,
        ),
        trace,
    )  # fmt: skip
    gaps, limits = _stiffener_findings(plates, stiffeners, profiles, capacity)
    gaps.insert(0, (np.isnan(plates.t), _GONE.format("plate")))
    limits.append(not_steel(plates))

    def check(loads: Loads) -> Utilisations:
        loads = from_compressed_ends(loads)
        use = check_plates(loads)
        found = _stiffener_etas(stiffeners, capacity, loads, trace)
        overall, si, pi = (worst_stiffener(plates, stiffeners, etas) for etas in found)
        plate = of_plate(plates, use.eta)
        eta, mode = governing(plate, overall, si, pi)
        unknown, why = unknown_pressure(loads)
        yields = von_mises(*worst_corner(loads)) > plates.yield_stress
        return Utilisations(
            eta_plate=plate,
            eta_overall=overall,
            eta_stiffener=np.fmax(si, pi),
            eta=eta,
            mode=mode,
            unchecked=first_note(*gaps, *use.unchecked, (unknown & stiffened, why)),
            out_of_range=first_note(
                *limits,
                (use.along & use.across, "compression in both directions; UR S11A takes one"),
                (use.across & stiffened, "UR S11A leaves out compression across the stiffeners"),
                (yields, "the equivalent stress exceeds the yield stress"),
            ),
            violation=np.full(len(plates), "", object),
            columns={T_NET.name: plates.t},
        )

    return check


RULE = Rule(
    name="s11a",
    title="IACS UR S11A, buckling capacity",
    default_allowable=1.0,
    modes=MODES,
    prepare=prepare,
    assumptions=(
        "Clauses are those of Türk Loydu's issue of UR S11A: part B for net scantlings, part D for "
        "buckling.",
        "Thicknesses are net, unless a compartment is named; stresses are used as given.",
        "The plate is checked for σx with τ and for σy with τ; tension counts as 0.",
        "A panel is outside the rule's range where a compression that its formulas leave out "
        f"exceeds {NEGLIGIBLE:.0%} of its ultimate stress, or where the plate yields.",
        "Each stiffener is checked with this panel's width, thickness, pressure and mean σx.",
        "A continuous end is fixed and a sniped end simply supported; tripping brackets are not "
        "counted.",
    ),
    columns=(COMPARTMENT, BEHIND, VOLUNTARY, *CASE_COLUMNS),
    outputs=(T_NET,),
)
