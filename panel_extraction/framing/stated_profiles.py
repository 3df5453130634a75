"""The user's word on stiffeners: profile, bulb, lumping, ends, tripping span and side."""

import numpy as np

from panel_extraction.framing.profiles import ANGLE, BULB, PROFILES, TROUGH, Bars, Profiles
from panel_extraction.log import require_effect
from panel_extraction.overrides import Selection, StiffenerSetting
from panel_extraction.regions.regions import Regions
from readers.common.arrays import Bools, Ints, take
from readers.common.groups import marked, stacked
from readers.geometry import unit

ENDS = np.array(["continuous", "one-sniped", "sniped"])
_DIMENSIONS = ("hw", "tw", "bf", "tf", "df")


def selected_bars(
    regions: Regions, bars: Bars, parts: tuple[Ints, Ints], chosen: Selection
) -> Bools:
    """`parts` pairs each web meshed as shells with the other regions of its stiffener."""
    picked = regions.having(chosen.shells)
    picked[parts[0][picked[parts[1]]]] = True
    return np.append(chosen.beams, False)[bars.beam] | np.append(picked, False)[bars.web]


def apply_settings(
    regions: Regions,
    bars: Bars,
    profiles: Profiles,
    parts: tuple[Ints, Ints],
    span: Ints,
    settings: tuple[StiffenerSetting, ...],
) -> Profiles:
    """Points the bars at further rows of the profiles, which it returns with those rows."""
    meshed = np.ones(len(profiles.kind), bool)  # the dimensions are still the mesh's
    for setting in settings:
        chosen = selected_bars(regions, bars, parts, setting.selection)
        require_effect(
            chosen, setting.selection.source, "none of its elements is part of a stiffener"
        )
        chosen = marked(span[chosen], len(span))[span]
        rows, renumbered = np.unique(bars.profile[chosen], return_inverse=True)
        bars.profile[chosen] = len(profiles.kind) + renumbered
        changed = take(profiles, rows)
        _change(changed, setting)
        profiles = stacked(profiles, changed)
        meshed = np.append(meshed, meshed[rows] & (setting.profile is None))
        if setting.side is not None:
            facing = bars.normal[chosen] @ unit(np.array(setting.side, float))
            require_effect(
                abs(facing) > 0.1, setting.selection.source, "the side lies in the plating's plane"
            )
            bars.side[chosen] = np.where(abs(facing) > 0.1, np.sign(facing), bars.side[chosen])
    # One of the true stiffeners: lumping widens the web and the flange, and keeps the heights.
    for widened in (profiles.tw, profiles.bf, profiles.df):
        widened[meshed] /= profiles.lumping[meshed]
    return profiles


def _change(profiles: Profiles, setting: StiffenerSetting) -> None:
    is_open = profiles.kind != TROUGH
    if setting.profile or setting.lumping:
        require_effect(
            is_open, setting.selection.source, "a U-type stiffener is taken as it is meshed"
        )
    if setting.profile:
        profiles.kind[is_open] = PROFILES.tolist().index(setting.profile.kind)
        profiles.reason[is_open] = ""
        for name in _DIMENSIONS:
            getattr(profiles, name)[is_open] = getattr(setting.profile, name)
    if setting.as_bulb:
        angle = profiles.kind == ANGLE
        require_effect(angle, setting.selection.source, "none of its stiffeners is an angle")
        # UR S35 Sec 5 [2.3.3] keeps the bulb's height as that of web and flange together.
        profiles.hw[angle] += profiles.tf[angle]
        profiles.kind[angle], profiles.bf[angle], profiles.tf[angle] = BULB, 0.0, 0.0
    if setting.lumping:
        profiles.lumping[is_open] = setting.lumping
    if setting.profile or setting.lumping:
        profiles.lumped_by_name[:] = False
    if setting.ends:
        profiles.snipes[:] = ENDS.tolist().index(setting.ends)
    if setting.tripping_span:
        profiles.tripping_span[:] = setting.tripping_span
