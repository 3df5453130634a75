"""The parameters of a ship's section, drawn at random. Counts are in stiffener spacings."""

from types import SimpleNamespace

import numpy as np


def draw(seed, **fixed):
    """A parameter in `fixed` replaces the drawn one, and the later ones follow from it."""
    random, c = np.random.default_rng(seed), SimpleNamespace(seed=seed)

    def pick(name, *choices, only=True, otherwise=None):
        drawn = choices[int(random.random() * len(choices))]
        setattr(c, name, fixed.pop(name, drawn if only else otherwise))

    def between(name, low, high, step=10):
        steps = np.arange(np.ceil(min(low, high) / step), high // step + 1)
        pick(name, *(step * steps if len(steps) else [step * (high // step)]))

    between("spacing", 500, 1000, 20)
    s = c.spacing
    between("frame", max(1500, 2.4 * s), min(6000, 6.5 * s), 120)
    between("double_bottom", 1000, 4000, 120 if seed % 4 else 1000)
    pick("half", False, True)
    pick("ends", "rigid", "rigid", "open", "held")
    pick("disguised", False, True)
    pick("across", 1, 1, 1, 2, 3)
    pick("triangles", 0, 0, 0.15)
    between("t", 8 + s / 250, 10 + s / 70, 0.5)
    between("t_web", 9, 15, 0.5)

    pick("breadth", 6, 7, 8)
    pick("girders", 2, 3, 4)
    pick("centre_girder", True, True, False)
    pick("floor_stiffening", "upright", "upright", "level")
    pick("girder_stiffening", "upright", "level", "level")
    pick("manholes", False, True)
    pick("side", "double", "double", "webs", "frames")
    pick("side_width", 2, 2, 3, only=c.side == "double", otherwise=0)
    pick("hopper", None, None, (2, 2), (3, 3), (3, 2), (2, 3))
    pick("topside", 0, 3, 4, *[0, 0, 0] * (c.side != "frames"))
    pick("hold", 2, 3, 4, 5, *[8, 10] * (c.side == "frames"))
    pick("bilge", 0, 0.5, 0.6, 0.7)
    pick("side_stringer", True, True, False, only=c.side != "frames" and c.hold > 2)
    pick("stringer_stiffening", "along", "along", "across")
    pick("hatch", True, bool(c.topside), False, only=c.topside or c.side == "double")
    pick("long_bulkhead", None, "centre", "off", "off", only=not (c.topside or c.hatch))
    pick("bulkhead", None, "whole", "whole", *["inboard"] * 3 * (c.long_bulkhead == "off"))
    pick("bulkhead_stringer", True, only=c.bulkhead and c.side != "frames" and c.hold > 2)
    pick("camber", None, "straight", "round")
    pick("taper", 0, 0, 0, 0.02, 0.04)

    pick("longitudinals", "beam", "beam", "beam", "shell", "shell", "shell and bar")
    pick("profile", "flat", "angle", "tee", "tee")
    between("bf", 80, 100 + s / 12, 20)
    room = s - max(100, 20 + c.bf * {"flat": 0, "angle": 1, "tee": 0.5}[c.profile])
    tanks = min(c.double_bottom, s * (c.side_width or 9))
    between("height", c.frame / 16, min(c.frame / 6.5, room, 0.35 * tanks))
    c.tw = max(9.0, np.ceil(c.height / (15 if c.profile == "flat" else 45)))
    between("tf", 12, 24, 1)
    pick("web_stiffeners", "beam", "beam", "pair", "named rod", "rod")
    pick("face", "shell", "beam", "rod")
    between("outstand", 60, 0.2 * s)
    between("face_t", max(12, c.outstand / 9), 30, 1)

    def depth(name, *shares):
        """At least twice the longitudinals' height."""
        pick(name, *[share * s for share in shares if share * s >= max(2 * c.height, 400)])

    depth("transverse", 0.5, 0.75, 1.5, 2.5, *[1, 2] * (c.longitudinals == "beam"))
    depth("web_frame", 1, 1.5, 2)
    pick("deck_girder", None, c.transverse, max(0.5 * c.transverse, 2 * c.height, 400) // 10 * 10)
    pick("web_pitch", 1, 2, 3, *[0, 0] * int(c.transverse < 800))
    pick("carlings", None, None, "deck", "bottom")
    pick("tripping_brackets", False, True)
    length = c.hold * s
    between("side_frame", max(150, length / 22), min(length / 6, s - 200, 650))
    pick("frame_brackets", 0, 0.125, 0.3, only=c.side == "frames", otherwise=0)
    between("coaming", 800, 2000, 100)
    between("coaming_top", 300, min(s - 150, 550))
    pick("stay_flange", False, True)
    pick("sniped_shells", False, False, True, only=c.web_stiffeners == "beam" and not c.manholes)
    assert not fixed, f"no such parameters: {fixed}"
    return c
