"""Whether a section is a nominal profile: whole, less corrosion, or several lumped into one."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from readers.profiles.names import Nominal
from readers.sections import Section, bulb_flange, open_section

AREA = (0.99, 1.035)  # ratio, ours: over the nominal area; rolled fillets and bulbs add up to 3 %
INERTIA = 0.05  # share, ours: by which the inertia may differ from the nominal one
SIZE = 0.03  # share, ours: the same for a dimension
MOST_CORROSION = 1 / 3  # share, ours: of a nominal thickness, which net scantlings may lack


class Match(NamedTuple):
    section: Section  # with the profile's dimensions, and its own area and inertias
    error: float
    is_net: bool
    is_full: bool = True  # the dimensions, or both inertias, bear it out
    turned: bool = False  # the web lies across the direction that was `up`


def is_nameable(section: Section) -> bool:
    """Of a kind that names tell of, with numbers that a real section could have."""
    sizes = section[2:4] if section.kind in ("flat", "bulb", "angle", "tee") else ()
    is_real = all(1e-12 < size < 1e12 for size in (*sizes, section.area))
    is_real &= not any(abs(number) > 1e24 for number in section[4:9])
    return is_real and (bool(sizes) or section.kind in ("general", "rod"))


def drawn(
    nominal: Nominal, corrosion: float = 0.0, factor: float = 1.0, thickened: bool = False
) -> Section:
    """A bulb is drawn as its equivalent angle. Lumping widens the flange, or thickens it."""
    kind, height, web, width, flange = nominal
    web, flange = web - corrosion, max(flange - corrosion, 0.0)
    if kind == "bulb":
        width, flange = map(float, bulb_flange(height, web))
    sizes = (width, flange * factor) if thickened else (width * factor, flange)
    section = open_section("angle" if kind == "bulb" else kind, "", height, web * factor, sizes)
    return section._replace(kind=kind, lumping=factor, thickened=thickened)


def best_match(
    section: Section, nominals: Iterable[Nominal], factors: Iterable[float] = (1.0,)
) -> Match | None:
    """The first of the closest. One that needs no corrosion goes before any that does."""
    found = [match for n in factors for one in nominals for match in _matches(section, one, n)]
    return min(found, key=lambda match: (match.is_net, round(match.error, 4)), default=None)


def _matches(section: Section, nominal: Nominal, factor: float) -> Iterator[Match]:
    by_numbers = nominal.kind == "bulb" or section.kind in ("general", "rod")
    for thickened in (False, True)[: 1 + (factor != 1 and nominal.kind != "flat")]:
        compare = _by_numbers if by_numbers else _by_dimensions
        match = compare(section, nominal, factor, thickened)
        # A drawn section that is lighter than the bulb of its name is net only if its web is.
        drawn_net = match and match.is_net and by_numbers and section.height > 0
        if match and (not drawn_net or is_same_size(section, match.section)):
            yield match


def _by_numbers(section: Section, nominal: Nominal, factor: float, thickened: bool) -> Match | None:
    profile, most = drawn(nominal, 0.0, factor, thickened), MOST_CORROSION * nominal.web
    if not section.area <= AREA[1] * profile.area:
        return None
    if is_net := section.area < AREA[0] * profile.area:
        loss = profile.area - drawn(nominal, most, factor, thickened).area
        if not profile.area - section.area <= loss:
            return None
        profile = drawn(nominal, most * (profile.area - section.area) / loss, factor, thickened)
    error, turned, other = abs(section.area / profile.area - 1), False, math.inf
    inertias = section.inertia, section.lateral_inertia
    if section.bends:
        turned = _off(inertias[0], profile.inertia) > INERTIA
        off = _off(inertias[turned], profile.inertia)
        other = _off(inertias[not turned], profile.lateral_inertia)
        # Many files hold only a token for the lesser inertia. It tells a tee from an angle,
        # and must bear out a flange that is wider than the web is high.
        if off > INERTIA or (nominal.width > nominal.height and other > INERTIA):
            return None
        error += off + min(other, INERTIA)
    if turned and nominal.kind == "flat":
        profile = profile._replace(height=profile.web_thickness, web_thickness=profile.height)
        turned = False
    profile = profile._replace(inertia=inertias[turned], lateral_inertia=inertias[not turned])
    profile = profile._replace(name=section.name, area=section.area)
    return Match(profile, error, is_net, other <= INERTIA, turned)


def _by_dimensions(
    section: Section, nominal: Nominal, factor: float, thickened: bool
) -> Match | None:
    gross = drawn(nominal, 0.0, factor, thickened)
    for height, web, width, flange in _stances(section) if section.kind == nominal.kind else ():
        lengths = [_off(height, gross.height)]
        shares = [web / gross.web_thickness]
        if nominal.flange:
            lengths.append(_off(width, gross.flange_width))
            shares.append(flange / gross.flange_thickness)
        if max(lengths) <= SIZE and 1 - MOST_CORROSION <= min(shares) <= max(shares) <= 1 + SIZE:
            error = sum(lengths) + sum(abs(share - 1) for share in shares)
            lumped = section._replace(lumping=factor, thickened=thickened)
            return Match(lumped, error, min(shares) < 1 - SIZE)
    return None


def _stances(section: Section) -> Iterator[tuple[float, float, float, float]]:
    """A flat bar may lie on its side, and an angle stand on its short leg."""
    height, web, width, flange = section[2:6]
    yield height, web, width, flange
    yield (web, height, 0.0, 0.0) if section.kind == "flat" else (width, flange, height, web)


def _off(value: float, expected: float) -> float:
    return abs(value / expected - 1) if expected > 0 and math.isfinite(value) else math.inf


def is_same_size(section: Section, other: Section) -> bool:
    """In height and web thickness."""
    pairs = (section.height, other.height), (section.web_thickness, other.web_thickness)
    return all(_off(*pair) <= SIZE for pair in pairs)
