"""From a meshed profile to one true stiffener: undoes lumping and a bulb's equivalent angle."""

from dataclasses import replace

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.profiles import (
    ANGLE,
    BULB,
    NAME_A_PROFILE,
    UNKNOWN,
    Profiles,
)
from panel_extraction.structure import JOB_FILE, SHELLS
from readers.common.arrays import Floats, Ints, stacked, take, updated
from readers.model import EQUIVALENT_ANGLE
from readers.sections import is_bulbs_angle

_WORN = f"corrosion leaves nothing of one of the lumped stiffeners: {NAME_A_PROFILE}"


def single_profiles(meshed: Profiles) -> Profiles:
    """Lumping keeps the overall height. Where it stays unknown how, `other_tf` says so."""
    n, loss = np.where(meshed.source == JOB_FILE, 1.0, meshed.lumping), meshed.corrosion
    height, bf, flanged = meshed.hw + meshed.tf, meshed.bf, meshed.tf > 0
    tw, tf = meshed.tw + loss, meshed.tf + loss  # gross, as the evidence needs them
    angle = (meshed.kind == ANGLE) & (meshed.source != JOB_FILE)
    bulb = is_bulbs_angle(height, tw / n, bf / n, tf) | is_bulbs_angle(height, tw / n, bf, tf / n)
    bulb = (meshed.kind == ANGLE) & meshed.of_bulb | angle & bulb
    bulb &= ~meshed.lumped_by_name

    may_be_wider, may_be_thicker = (
        bf / n >= limits.STOCKIEST_FLANGE * tf,
        tf >= limits.THINNEST_FLANGE * tw,
    )
    lumped, unknown = flanged & (n > 1) & ~bulb, meshed.lumped_by < 0
    thicker = lumped & np.where(unknown, may_be_thicker & ~may_be_wider, meshed.lumped_by == 1)
    either = lumped & unknown & (may_be_thicker == may_be_wider)
    thinned = meshed.tf / n - loss * (1 - 1 / n)
    single = replace(
        meshed,
        hw=meshed.hw + np.where(thicker, _rise(meshed, thinned), 0.0),
        tw=meshed.tw / n - loss * (1 - 1 / n),
        bf=np.where(thicker, bf, bf / n),
        tf=np.where(thicker, thinned, meshed.tf),
        df=np.where(thicker, meshed.df, meshed.df / n),
        other_tf=np.where(either, thinned, 0.0),
    )
    # UR S35 Sec 5 [2.3.3] keeps the bulb's height as that of web and flange together.
    single = updated(single, bulb, kind=BULB, hw=height[bulb], bf=0.0, tf=0.0)
    single = updated(
        single, bulb & np.isin(meshed.source, ("dimensions", SHELLS)), source=EQUIVALENT_ANGLE
    )
    worn = (
        (n > 1) & (meshed.reason == "") & ((single.tw <= 0) | (thicker | either) & (thinned <= 0))
    )
    single = replace(single, hw=single.hw * single.upright)
    return updated(single, worn, kind=UNKNOWN, reason=_WORN, other_tf=0.0)


def _rise(profiles: Profiles, tf: Floats) -> Floats:
    """Of the web, under a thinner flange. A beam keeps its top, and a shell its mid-plane."""
    return (profiles.tf - tf) / np.where(profiles.source == SHELLS, 2, 1)


def readings(profiles: Profiles) -> tuple[Ints, Profiles]:
    """Each profile in every way that it must be checked, with its row; the first is as it stands.

    A leaning web is also taken with its true height, on which its slenderness and tripping rest.
    """
    rows = np.arange(len(profiles.kind))
    lumped = take(profiles, profiles.other_tf > 0)
    n, tf = lumped.lumping, lumped.other_tf
    hw = lumped.hw + _rise(lumped, tf) * lumped.upright
    profiles = stacked(profiles, replace(lumped, hw=hw, bf=lumped.bf * n, tf=tf, df=lumped.df * n))
    rows = np.append(rows, rows[profiles.other_tf[rows] > 0])
    leans = (profiles.upright < 1) & (profiles.kind != UNKNOWN)
    leaning = take(profiles, leans)
    profiles = stacked(profiles, replace(leaning, hw=leaning.hw / leaning.upright))
    return np.append(rows, rows[leans]), profiles
