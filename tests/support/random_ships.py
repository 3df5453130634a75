"""Cargo holds drawn at random, each with the panels that its construction implies.

The ship is four frame spaces long in x, its centre plane is y = 0, and its bottom z = 0. The
buckling models are those of the Common Structural Rules, Ch 8 Sec 4 Table 1.
"""

from itertools import pairwise

import numpy as np

from tests.support.meshes import X, Y, Z
from tests.support.random_covers import within
from tests.support.random_ships_lines import at_x, at_y, at_z, inside
from tests.support.random_ships_members import EITHER, SINGLE_SKIN, A, B, ShipMembers
from tests.support.random_ships_mesh import FLANGE, STIFFENER, bays, profile


class RandomShip(ShipMembers):
    """`built` is the model; `pieces`, `shell_piece` and `beam_piece` are its truth."""

    def __init__(self, c):
        super().__init__(c)
        for self.side in (1,) if c.half else (1, -1):
            self._double_bottom()
            self._bilge_tank()
            self._side()
            self._deck()
            self._bulkheads()
        self.built = self.finish(self.xs[-1], c.ends, self._shaped, c.sniped_shells)

    def _double_bottom(self):
        c, h = self.c, self.c.double_bottom
        ys, zs = within(self.ys, 0, self.y_hopper), within(self.zs, 0, h)
        self._plating("bottom", at_z(0), ys, self.y_lines, Z, self.girders, shells=True)
        self._plating("inner bottom", at_z(h), ys, self.y_lines, -Z, self.girders, shells=True)
        # Between level stiffeners, a manhole needs a row that touches neither skin.
        levels = inside(self.z_lines, 0, h)
        z_hole, roomy = levels[0] + 1, len(levels) > 1
        for y in self.girders:
            member, models = "girder", B
            if y in self.y_long or (y == self.y_hopper and (c.hopper or c.side == "double")):
                member, models = "girder under a wall", A
            level = c.girder_stiffening == "level"
            bars = ((), self.z_lines) if level else (self.x_lines[1:], ())
            holed = bool(c.manholes and models == B and y > 0 and (roomy or not level))
            holes = [(c.frame + 1.5 * self.x_lines[1], z_hole)] * holed
            self._web(member, at_y(y), self.xs, zs, models, (self.frames, ()), bars, holes=holes)
        for x in self.frames:
            tight, upright = self._is_tight(x, 0), c.floor_stiffening == "upright"
            bars = (self.y_lines, ()) if upright else ((), self.z_lines)
            holed = c.manholes and not tight and (roomy or upright)
            self._web(
                "tight floor" if tight else "floor", at_x(x), ys, zs, EITHER if tight else B,
                (self.girders, ()), bars, mirrored=True, trim=self.trim,
                holes=[(self.y_hopper - 1.5 * c.spacing, z_hole)] * holed,
            )  # fmt: skip

    def _bilge_tank(self):
        c, r, side, top = self.c, self.radius, self.y_side, self.z_hopper
        ys, zs = within(self.ys, self.y_hopper, side - r), within(self.zs, r, top)
        clear = 0.4 * c.spacing
        y_lines = np.append(inside(self.y_lines, ys[0], ys[-1] - clear), [side - r] * bool(r))
        z_lines = np.append(inside(self.z_lines, r + clear, top), [r] * bool(r))
        self._plating("wing bottom", at_z(0), ys, y_lines, Z)
        self._plating("wing side", at_y(side), zs, z_lines, -Y)
        angles = np.linspace(0, np.pi / 2, 4 + 2 * c.across)
        arc = np.column_stack([side - r + r * np.sin(angles), r - r * np.cos(angles)])
        for x0, x1 in bays(self.xs, self.frames) if r else ():
            grid = self.grid(lambda x, at: (x, *at), within(self.xs, x0, x1), arc)
            self.panel("bilge", grid, c.t, shape="curved")
        roof = within(self.ys, self.y_hopper, side)
        if self.y_wall > self.y_hopper:
            name = "hopper slope" if c.hopper else "wing inner bottom"
            self._slope(name, self.y_hopper, self.y_wall, self._floor_at, -1)

        def outline(bottom, wall, roof, girder):
            return [
                *((y, 0) for y in bottom), *((side, z) for z in wall),
                *((y, self._floor_at(y)) for y in roof[::-1]),
                *((self.y_hopper, z) for z in within(girder, 0, c.double_bottom)[::-1]),
            ]  # fmt: skip

        whole = outline(ys, zs, roof, self.zs)
        whole[len(ys) : len(ys)] = arc
        lines = within(self.y_lines, self.y_hopper, side)
        corners = outline([*y_lines, ys[-1]], z_lines, lines, self.z_lines)
        self._ring("bilge web", whole, np.array(corners))

    def _side(self):
        c, low, high = self.c, self.z_hopper, self.z_wall
        zs, lines = within(self.zs, low, high), inside(self.z_lines, low, high)
        if c.side == "frames":
            self._framed_side(zs)
        else:
            self._plating("side", at_y(self.y_side), zs, lines, -Y, self.stringers, shells=True)
        if c.side == "double":
            self._plating(
                "inner hull", at_y(self.y_wall), zs, lines, Y, self.stringers, shells=True
            )
            self._double_side(zs)
            return
        ys = within(self.ys, self.y_side - c.web_frame, self.y_side)
        for x in self.frames if c.side == "webs" or not c.topside else ():
            if not self._is_tight(x):
                self._web_frame("side web frame", x, ys, ys[0], self.stringers)
        for z in self.stringers:
            bars = (self.x_lines[1:] if c.stringer_stiffening == "across" else (), ())
            self._web("side stringer", at_z(z), self.xs, ys, SINGLE_SKIN, (self.frames, ()), bars)
            self._face("side stringer", [(x, ys[0], z) for x in self.xs], Z)

    def _double_side(self, zs):
        c, ys = self.c, within(self.ys, self.y_wall, self.y_side)
        levels = [(z, "double-side stringer", B) for z in self.stringers]
        levels += [
            (zs[0], "hopper stringer", A) if c.hopper else (zs[0], "lowest stringer", EITHER)
        ]
        levels += [(zs[-1], "topside stringer", EITHER)] * bool(c.topside)
        bars = ((), self.y_lines) if c.stringer_stiffening == "along" else (self.x_lines[1:], ())
        for z, member, models in levels:
            self._web(member, at_z(z), self.xs, ys, models, (self.frames, ()), bars)
        for x in self.frames:
            tight = self._is_tight(x)
            holes = [(ys[0] + 1, zs[0] + 1.5 * c.spacing)] * (c.manholes and not tight)
            self._web(
                "tight side web" if tight else "side web", at_x(x), ys, zs, EITHER if tight else B,
                ((), self.stringers), ((), self.z_lines), holes=holes, trim=self.trim,
            )  # fmt: skip

    def _framed_side(self, zs):
        c, side, end = self.c, self.y_side, self.frame_end
        truth = {"models": A, "stiffener": (c.side_frame, None)}
        self.panels("framed side", at_y(side), self.xs, zs, self.x_lines, (), c.t, **truth)
        levels = [zs[0], *self._bracket_toes(), zs[-1]]
        ys = within(self.ys, side - end, side)
        for x in self.x_lines[1:-1]:
            if self._is_tight(x) or (x in self.frames and not c.topside):
                continue

            def place(y, z, x=x):
                depth = np.interp(z, levels, [end, c.side_frame, c.side_frame, end])
                z = {zs[0]: self._floor_at(y), zs[-1]: self._roof_at(y)}.get(z, z)
                return x, side - (side - y) * depth / end, z

            web = self.grid(place, ys, zs)
            self.cells(web, max(9, c.side_frame // 45), self.piece("side frame", STIFFENER))
            self.stiffened |= {frozenset(edge) for edge in pairwise(web[-1])}
            self._face("side frame", [place(ys[0], z) for z in zs], X, STIFFENER + FLANGE)

    def _deck(self):
        c, deck = self.c, self.z_deck
        edge = self.y_deck if c.topside or c.hatch else self.y_side
        xs = within(self.xs, 0, self.frames[1]) if c.hatch else self.xs
        held = [*self.deck_girders, *self.y_long, self.y_deck, self.y_side]
        self._plating(
            "deck", at_z(deck), within(self.ys, 0, edge), self.y_lines, -Z, held, True, xs
        )
        if edge < self.y_side:
            ys = within(self.ys, edge, self.y_side)
            self._plating("side deck", at_z(deck), ys, self.y_lines, -Z, held, not c.topside)
        for y in self.deck_girders:
            zs = within(self.zs, deck - c.deck_girder, deck)
            self._web("deck girder", at_y(y), xs, zs, SINGLE_SKIN, (self.frames, ()))
            self._face("deck girder", [(x, y, zs[0]) for x in xs], Y)
        for x in within(self.frames, 0, xs[-1]):
            if not self._is_tight(x):
                self._deck_transverse(x, self.y_long[0] if self._is_tight(x, 0) else 0)
        if c.topside:
            self._topside_tank()
        if c.hatch:
            self._coaming()

    def _deck_transverse(self, x, start):
        c, deck = self.c, self.z_deck
        ys, zs = within(self.ys, start, self.y_deck), within(self.zs, deck - c.transverse, deck)
        lines = [*(self.y_lines[1 :: c.web_pitch] if c.web_pitch else ()), *self.deck_girders]
        held = [*self.y_long]
        if c.tripping_brackets and not (self.trim and c.profile == "flat"):
            held.append(y := 3 * c.spacing + c.spacing * (3 * c.spacing in self.y_long))
            if ys[0] < y < ys[-1]:
                self._tripping_bracket(x, y, within(zs, zs[0], deck - self.trim))
        truth = {"mirrored": True, "trim": self.trim}
        self._web("deck transverse", at_x(x), ys, zs, SINGLE_SKIN, (held, ()), (lines, ()), **truth)
        # Over an upright web it has a web on both sides.
        roles = FLANGE + STIFFENER * bool(self.y_long or c.side != "double")
        self._face("deck transverse", [(x, y, zs[0]) for y in ys], X, roles)

    def _topside_tank(self):
        side, deck, inner = self.y_side, self.z_deck, self.y_deck
        for member, y, low, up in (
            ("topside strake", inner, self.z_strake, Y),
            ("sheer strake", side, self.z_top, -Y),
        ):
            lines = inside(self.z_lines, low, deck)
            self._plating(member, at_y(y), within(self.zs, low, deck), lines, up)
        self._slope("topside slope", inner, self.y_wall, self._roof_at, 1)

        def outline(ys, zs):
            ys = within(ys, inner, side)
            return [
                *((y, deck) for y in ys), *((side, z) for z in within(zs, self.z_top, deck)[::-1]),
                *((y, self._roof_at(y)) for y in ys[:0:-1]),
                *((inner, z) for z in within(zs, self.z_strake, deck)),
            ]  # fmt: skip

        corners = np.array(outline(self.y_lines, self.z_lines))
        self._ring("topside web", outline(self.ys, self.zs), corners)

    def _coaming(self):
        c, y = self.c, self.y_deck
        zs = self.z_deck + c.coaming * np.linspace(0, 1, 2 * c.across + 1)
        ys, middle = within(self.ys, y, y + c.coaming_top), zs[c.across :][:1]
        self.panels("coaming", at_y(y), self.xs, zs, self.frames, middle, c.t, models=(*A, "UP-B"))
        bar = profile("flat", 180, 12)
        self.bars("coaming longitudinal", [(x, y, middle[0]) for x in self.xs], bar, Y)
        free = {"models": ("UP-B",), "free_edge": True}
        t = min(25, c.coaming_top // 16)
        self.panels("coaming top", at_z(zs[-1]), self.xs, ys, self.frames, (), t, **free)
        for x in self.frames:
            truth = {"models": SINGLE_SKIN} if c.stay_flange else free
            self.panels("coaming stay", at_x(x), ys, zs, (), (), 12.0, **truth)
            if c.stay_flange:
                face = [(x, ys[-1], z) for z in zs]
                self.bars("coaming stay face", face, profile("flat", 120, 12), X, FLANGE)

    def _bulkheads(self):
        c, zs = self.c, within(self.zs, self.c.double_bottom, self.z_deck)
        for y in self.y_long:
            lines = inside(self.z_lines, zs[0], zs[-1])
            self._plating("longitudinal bulkhead", at_y(y), zs, lines, Y, shells=y > 0)
            ys = within(self.ys, y, y + c.web_frame)
            for x in self.frames:
                if not self._is_tight(x):
                    self._web_frame("bulkhead web frame", x, ys, ys[-1])
        if c.bulkhead:
            self._bulkhead(zs, self.y_wall if c.bulkhead == "whole" else self.y_long[0])

    def _bulkhead(self, zs, breadth):
        c, x, levels = self.c, self.x_bulkhead, [self.z_stringer] * bool(self.c.bulkhead_stringer)
        ys, lines = within(self.ys, 0, breadth), within(self.y_lines, 0, breadth)
        for y0, y1 in pairwise(lines):

            def place(y, z, beyond=1e-9 * (y0 >= self.y_deck)):
                low, high = self._floor_at(y), self._roof_at(y + beyond)
                return x, y, low if z < low + 9 else high if z > high - 9 else z

            beside = c.side == "webs" and y0 >= self.y_side - c.web_frame
            cuts, own = levels + self.stringers * int(beside), within(ys, y0, y1)
            self.panels("bulkhead", place, own, zs, (), cuts, c.t, models=A)
            if y0 not in self.y_long:
                points, bar = [place(y0, z) for z in zs], profile("tee", 400, 11, 130, 16)
                self.bars("bulkhead stiffener", points, bar, X, on_web=True)
        for z in levels:
            xs, held = within(self.xs, x, x + self.stringer_depth), (self.y_long, ())
            bars = (lines[1 :: c.web_pitch or 2], ())
            self._web(
                "bulkhead stringer", lambda y, x, z=z: (x, y, z), ys, xs, SINGLE_SKIN, held, bars,
                mirrored=True,
            )  # fmt: skip
            self._face("bulkhead stringer", [(xs[-1], y, z) for y in ys], Z)
