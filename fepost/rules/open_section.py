"""A web and a flange on a strip of plate, taken as three rectangles. Lengths in mm."""

from dataclasses import dataclass

import numpy as np

from fepost.rules.interface import Floats, Stiffeners, Words


@dataclass(frozen=True, eq=False)
class OpenProfile:
    """A flat bar (bf = tf = 0), angle or tee. The web ends at the underside of the flange."""

    hw: Floats
    tw: Floats
    bf: Floats
    tf: Floats

    @property
    def area(self) -> Floats:
        return self.hw * self.tw + self.bf * self.tf


@dataclass(frozen=True, eq=False)
class Section:
    """A profile with its plating."""

    area: Floats
    inertia: Floats
    z_plate: Floats  # from the centroid to the plate's mid-plane
    z_top: Floats  # from the centroid to the top of the profile


def as_rectangles(kind: Words, given: OpenProfile) -> OpenProfile:
    """A flat bar without flange, and a bulb as its equivalent angle.

    UR S35 Sec 5 [2.3.3] and UR S11A give the same angle, from the bulb's full height.
    """
    hw, tw, bulb, flat = given.hw, given.tw, kind == "bulb", kind == "flat"
    bulb_tf = np.maximum(hw / 9.2 - 2, 0.0)
    bulb_bf = np.where(hw <= 120, 1.1 + (120 - hw) ** 2 / 3000, 1.0) * (tw + hw / 6.7 - 2)
    return OpenProfile(
        hw=np.where(bulb, hw - bulb_tf, hw),
        tw=tw,
        bf=np.select([bulb, flat], [bulb_bf, 0.0], given.bf),
        tf=np.select([bulb, flat], [bulb_tf, 0.0], given.tf),
    )


def open_profiles(stiffeners: Stiffeners) -> OpenProfile:
    """Each stiffener as rectangles; NaN for a U-type or a `reason`."""
    usable = (stiffeners.reason == "") & (stiffeners.profile != "U")
    hw, tw = (np.where(usable, size, np.nan) for size in (stiffeners.hw, stiffeners.tw))
    return as_rectangles(stiffeners.profile, OpenProfile(hw, tw, stiffeners.bf, stiffeners.tf))


def flange_eccentricity(stiffeners: Stiffeners, profile: OpenProfile) -> Floats:
    """The distance from the middle of the web to the middle of the flange."""
    overhang = np.where(stiffeners.profile == "L2", stiffeners.df, 0.0)
    centred = (stiffeners.profile == "tee") | (profile.bf * profile.tf == 0)
    return np.where(centred, 0.0, np.abs((profile.bf - profile.tw) / 2 - overhang))


def flange_outstand(profile: OpenProfile, eccentricity: Floats) -> Floats:
    """The larger outstand of the flange, from the face of the web; 0 without a flange."""
    outstand = np.maximum((profile.bf - profile.tw) / 2 + eccentricity, 0.0)
    return np.where(profile.tf == 0, 0.0, outstand)


def with_plating(profile: OpenProfile, width: Floats | float, t: Floats) -> Section:
    """The section of a profile on a strip of plate of that width and thickness."""
    plate, web, flange = width * t, profile.hw * profile.tw, profile.bf * profile.tf
    z_web = (t + profile.hw) / 2
    z_flange = (t + profile.tf) / 2 + profile.hw
    area = plate + web + flange
    centroid = (web * z_web + flange * z_flange) / area
    inertia = (
        plate * (t**2 / 12 + centroid**2)
        + web * (profile.hw**2 / 12 + (z_web - centroid) ** 2)
        + flange * (profile.tf**2 / 12 + (z_flange - centroid) ** 2)
    )
    return Section(area, inertia, centroid, z_flange + profile.tf / 2 - centroid)
