"""The built-in catalogue: nominal sizes in mm. docs/sizing.md names the standards."""

from collections.abc import Iterator

Row = tuple[str, str, float, float, float, float]  # name, profile, hw, tw, bf, tf

# Height: thicknesses.
_FLATS = {
    **{50: (5, 6, 8), 60: (5, 6, 8), 70: (6, 8), 80: (6, 8, 10), 90: (6, 8, 10)},
    **{100: (6, 8, 10, 12), 120: (8, 10, 12, 15), 150: (8, 10, 12, 15, 20)},
    **{180: (10, 12, 15, 20), 200: (12, 15, 20), 250: (15, 20, 25), 300: (20, 25, 30)},
    **{350: (20, 25, 30), 400: (25, 30)},
}
_BULBS = {
    **{80: (5, 6), 100: (7, 8), 120: (6, 7, 8), 140: (7, 8, 10), 160: (7, 8, 9), 180: (8, 9, 10)},
    **{200: (9, 10, 11.5), 220: (10, 11.5), 240: (10, 11, 12), 260: (10, 11, 12), 280: (11, 12)},
    **{300: (11, 12, 13), 320: (12, 13), 340: (12, 14), 370: (13, 15), 400: (14, 16)},
    430: (15, 17),
}
# Long leg, short leg: thicknesses.
_ANGLES = {
    **{(60, 40): (5, 6), (75, 50): (6, 8), (80, 40): (6, 8), (100, 50): (6, 8)},
    **{(100, 65): (7, 8, 10), (100, 75): (8, 10, 12), (120, 80): (8, 10, 12)},
    **{(125, 75): (8, 10, 12), (135, 65): (8, 10), (150, 75): (9, 10, 12, 15)},
    **{(150, 90): (10, 12, 15), (200, 100): (10, 12, 15)},
}
# Overall height, flange width, web thickness, flange thickness.
_SHIP_ANGLES = (
    *((200, 90, 9, 14), (250, 90, 10, 15), (250, 90, 12, 16), (300, 90, 11, 16)),
    *((300, 90, 13, 17), (350, 100, 12, 17), (400, 100, 13, 18)),
)
_IPE = (
    *((160, 82, 5, 7.4), (180, 91, 5.3, 8), (200, 100, 5.6, 8.5), (220, 110, 5.9, 9.2)),
    *((240, 120, 6.2, 9.8), (270, 135, 6.6, 10.2), (300, 150, 7.1, 10.7), (330, 160, 7.5, 11.5)),
    *((360, 170, 8, 12.7), (400, 180, 8.6, 13.5), (450, 190, 9.4, 14.6), (500, 200, 10.2, 16)),
    *((550, 210, 11.1, 17.2), (600, 220, 12, 19)),
)
# hw, tw, bf, tf
_WELDED_TEES = (
    *((125, 6, 60, 8), (150, 6, 80, 8), (150, 7, 80, 10), (175, 7, 80, 10), (200, 7, 80, 10)),
    *((200, 8, 100, 12), (250, 8, 100, 12), (250, 10, 120, 15), (300, 10, 120, 15)),
    *((350, 10, 150, 15), (400, 12, 150, 20), (450, 12, 150, 20), (500, 12, 180, 20)),
    *((550, 12, 200, 25), (600, 15, 200, 25), (700, 15, 200, 30)),
)


def standard_profiles() -> Iterator[Row]:
    for prefix, profile, sizes in (("FB", "flat", _FLATS), ("HP", "bulb", _BULBS)):
        for height, thicknesses in sizes.items():
            yield from ((f"{prefix} {height}x{t}", profile, height, t, 0, 0) for t in thicknesses)
    for (height, bf), thicknesses in _ANGLES.items():
        yield from ((f"L {height}x{bf}x{t}", "angle", height - t, t, bf, t) for t in thicknesses)
    for height, bf, tw, tf in _SHIP_ANGLES:
        yield f"L {height}x{bf}x{tw}x{tf}", "angle", height - tf, tw, bf, tf
    for height, bf, web, flange in _IPE:
        yield f"half IPE {height}", "tee", height / 2 - flange, web, bf, flange
    for hw, tw, bf, tf in _WELDED_TEES:
        yield f"T {hw}x{tw}+{bf}x{tf}", "tee", hw, tw, bf, tf
