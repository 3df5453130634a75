"""Where the members of a random ship lie, and the mesh lines that they need."""

import numpy as np

from tests.support.meshes import stations
from tests.support.random_covers import within
from tests.support.random_ships_mesh import ShipMesh


def inside(values, low, high):
    return within(np.asarray(values, float), low + 1, high - 1)


def without(values, *others):
    return np.setdiff1d(values, others)


def at_x(x):
    return lambda y, z: (x, y, z)


def at_y(y):
    return lambda x, z: (x, y, z)


def at_z(z):
    return lambda x, y: (x, y, z)


class ShipLines(ShipMesh):
    def __init__(self, c):
        super().__init__(c.half, c.triangles)
        self.c = c
        self._lay_lines()
        self._lay_grid()

    def _lay_lines(self):
        """Where the members lie: `y_wall` bounds the hold, and `y_deck` its deck."""
        c, s, h = self.c, self.c.spacing, self.c.double_bottom
        run, rise = c.hopper or (0 if c.side == "double" else 2, 0)
        self.y_hopper, self.z_hopper = c.breadth * s, h + rise * s
        self.y_wall = self.y_hopper + run * s
        self.y_side = self.y_wall + c.side_width * s
        self.y_deck = self.y_wall - c.topside * s
        self.z_top = self.z_hopper + c.hold * s
        strake = np.ceil(c.transverse / s) * s
        self.z_deck = self.z_top + strake + 2 * s * bool(c.topside)
        self.z_strake, self.z_wall = self.z_deck - strake, self.z_top if c.topside else self.z_deck
        self.radius = c.bilge * min(self.y_side - self.y_hopper, self.z_hopper) // 10 * 10
        self.frames, self.x_bulkhead = c.frame * np.arange(1, 4), c.frame
        self.x_lines = np.linspace(0, 4 * c.frame, 4 * round(min(c.frame / s, 6)) + 1)
        self.y_lines = np.arange(0, self.y_side + 1, s)
        rows = max(2, min(round(h / s), h // (c.height + 150)))
        self.z_lines = np.append(
            np.linspace(0, h, int(rows) + 1)[:-1].round(-1), np.arange(h, self.z_deck + 1, s)
        )
        self.y_long = {"centre": [0.0], "off": [(c.breadth - 3) * s]}.get(c.long_bulkhead, [])
        girders = np.arange(self.y_hopper, s, -c.girders * s)
        self.girders = np.unique([*girders, *self.y_long, *[0.0] * c.centre_girder])
        self.deck_girders = without(
            [2 * s * (c.breadth % 2)] if c.deck_girder else [], *self.y_long
        )
        self.stringers = [self.z_hopper + s] if c.side_stringer else []
        self.z_stringer = self.z_hopper + (2 if c.longitudinals == "beam" else 1.5) * s
        self.stringer_depth = min(2 * s, 0.5 * c.frame)
        self.frame_end = min(1.8 * c.side_frame // 10 * 10, s - 150)
        self.frame_end = self.frame_end if c.frame_brackets else c.side_frame
        self.toes = {"flat": [0], "angle": [-c.bf, 0], "tee": [-c.bf / 2, 0, c.bf / 2]}[c.profile]
        self.trim = c.height * (c.longitudinals != "beam")

    def _lay_grid(self):
        c, deck, side = self.c, self.z_deck, self.y_side
        xs, ys, zs = [*self.x_lines], [*self.y_lines, side - self.radius], [*self.z_lines]
        zs += [self.radius, deck - c.transverse, deck - (c.deck_girder or 0)]
        webs = [side - c.web_frame] * (c.side != "double") + [y + c.web_frame for y in self.y_long]
        ys += webs + [self.y_deck + c.coaming_top] * bool(c.hatch)
        level_faces = self.stringers * (c.side == "webs")
        if c.bulkhead_stringer:
            xs.append(self.x_bulkhead + self.stringer_depth)
            level_faces.append(self.z_stringer)
        zs += level_faces
        if c.side == "frames":
            ys.append(side - self.frame_end)
            zs += self._bracket_toes()
        if c.face == "shell":
            frames = self.x_lines[1:-1] if c.side == "frames" else self.frames
            for own, faces in ((xs, frames), (ys, self.deck_girders), (zs, level_faces)):
                own += [abs(at + sense * c.outstand) for at in faces for sense in (-1, 1)]
        if self.trim:
            zs += [c.height, c.double_bottom - c.height, deck - c.height]
            ys += [side - c.height] + [self.y_wall + c.height] * (c.side == "double")
            ys += [y + c.height for y in self.y_long]
        if c.longitudinals == "shell":
            ys += [abs(y + toe) for y in self.y_lines[:-1] for toe in self.toes] + [c.bf / 2]
            zs += [
                z + toe for z in inside(self.z_lines, c.double_bottom, deck) for toe in self.toes
            ]
        self.xs = stations(*xs, size=self.x_lines[1] / min(c.across, 2))
        self.ys, self.zs = (stations(*own, size=1.3 * c.spacing / c.across) for own in (ys, zs))

    def _bracket_toes(self):
        length = self.c.frame_brackets * self.c.hold * self.c.spacing // 10 * 10
        return [self.z_hopper + length, self.z_wall - length]

    def _shaped(self, x, y, z):
        """Camber lifts the deck with its webs, and the taper draws in all but the wings."""
        c, lines = self.c, within(self.y_lines, 0, self.y_deck)
        power = {None: 0, "straight": 1, "round": 2}[c.camber]
        rise = np.interp(abs(y), lines, lines[-1] / 40 * (1 - (lines / lines[-1]) ** power))
        narrow = c.taper * x * np.clip(y / self.y_hopper, -1, 1)
        return x, y - narrow, z + rise * (z > self.z_strake - c.spacing / 2 + 1)

    def _floor_at(self, y):
        return np.interp(
            y, [self.y_hopper, self.y_wall + 1e-9], [self.c.double_bottom, self.z_hopper]
        )

    def _roof_at(self, y):
        if y <= self.y_deck or not self.c.topside:
            return self.z_deck
        return np.interp(y, [self.y_deck, self.y_wall], [self.z_strake, self.z_top])
