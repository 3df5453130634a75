"""The user's word on stiffeners: profile, bulb, lumping, ends, tripping span and side."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.profiles import (
    ANGLE,
    BULB,
    LUMPED_BY,
    PROFILES,
    TROUGH,
    Bars,
    Profiles,
)
from panel_extraction.framing.single_profiles import single_profiles
from panel_extraction.log import require_effect
from panel_extraction.overrides import Selection, StiffenerSetting
from panel_extraction.regions.regions import Regions
from panel_extraction.structure import JOB_FILE, SHELLS
from readers.common.arrays import Bools, Ints, stacked, take, updated
from readers.common.groups import marked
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
) -> tuple[Bars, Profiles]:
    """The profiles with further rows for the settings, and the bars that point at them."""
    for setting in settings:
        source = setting.selection.source
        chosen = selected_bars(regions, bars, parts, setting.selection)
        require_effect(chosen, source, "none of its elements is part of a stiffener")
        chosen = marked(span[chosen], len(span))[span]
        rows, renumbered = np.unique(bars.profile[chosen], return_inverse=True)
        bars = updated(bars, chosen, profile=len(profiles.kind) + renumbered)
        profiles = stacked(profiles, _as_stated(take(profiles, rows), setting))
        if setting.side is not None:
            facing = bars.normal[chosen] @ unit(np.array(setting.side, float))
            clear = abs(facing) > limits.STATED_SIDE
            require_effect(clear, source, "the side lies in the plating's plane")
            bars = updated(bars, np.flatnonzero(chosen)[clear], side=np.sign(facing[clear]))
    return bars, single_profiles(profiles)


def _as_stated(profiles: Profiles, setting: StiffenerSetting) -> Profiles:
    source, is_open, every = setting.selection.source, profiles.kind != TROUGH, slice(None)
    if setting.profile:  # as for any other beam
        is_open |= profiles.source != SHELLS
    if setting.profile or setting.lumping:
        require_effect(is_open, source, "a U-type stiffener is taken as it is meshed")
        profiles = updated(profiles, every, lumped_by_name=False)
    if setting.profile:
        kind = PROFILES.tolist().index(setting.profile.kind)
        sizes = {name: getattr(setting.profile, name) for name in _DIMENSIONS}
        profiles = updated(profiles, is_open, kind=kind, reason="", **sizes)
        profiles = updated(profiles, is_open, source=JOB_FILE, of_bulb=False, b1=0.0, upright=1.0)
    if setting.as_bulb:
        angle = profiles.kind == ANGLE
        require_effect(
            angle | (profiles.kind == BULB), source, "none of its stiffeners is an angle"
        )
        profiles = updated(profiles, angle, of_bulb=True)
    if setting.lumping:
        # An entry for everything must not narrow the panels beside what is plainly single.
        single = (
            (profiles.named_lumping == 1) & profiles.awaits_factor.any() & (setting.lumping > 1)
        )
        profiles = updated(
            profiles, is_open & ~single, lumping=setting.lumping, awaits_factor=False
        )
        profiles = updated(profiles, every, kept_single=single)
        profiles = updated(profiles, profiles.source == SHELLS, corrosion=setting.shell_corrosion)
    if setting.lumped_by:
        profiles = updated(profiles, is_open, lumped_by=LUMPED_BY.index(setting.lumped_by))
    if setting.ends:
        profiles = updated(profiles, every, snipes=ENDS.tolist().index(setting.ends))
    if setting.tripping_span:
        profiles = updated(profiles, every, tripping_span=setting.tripping_span)
    return profiles
