"""The kinds of member that a random ship is built from."""

from itertools import pairwise

import numpy as np

from tests.support.meshes import X
from tests.support.random_covers import within
from tests.support.random_ships_lines import ShipLines, at_y, at_z, inside, without
from tests.support.random_ships_mesh import FLANGE, STIFFENER, WEB_BAR, profile, rod

A, B, EITHER = ("SP-A",), ("SP-B",), ("SP-A", "SP-B")
SINGLE_SKIN = ("UP-B", "SP-B")


class ShipMembers(ShipLines):
    def _plating(self, member, place, vs, lines, up, held=(), shells=False, xs=None):
        """Plating with longitudinals on `lines`. Other members hold it along `held`."""
        c, xs = self.c, self.xs if xs is None else xs
        lines, cuts = without(within(lines, vs[0], vs[-1]), *held), self.frames
        if c.carlings == member:
            cuts = self.x_lines
            for x in without(inside(cuts, xs[0], xs[-1]), *self.frames):
                bar = profile("flat", np.clip(0.6 * c.height, 100, 150), 12)
                self.bars("carling", [place(x, v) for v in vs], bar, up, on_web=True)
        drawn_in = c.taper and up[1] and place(0, vs[0])[1] < self.y_hopper
        truth = {"models": A, "stiffener": (None if drawn_in else c.height, c.frame)}
        if c.carlings == member and self.x_lines[1] < 1.05 * c.spacing:
            del truth["stiffener"]  # the carlings may lie on the long edges
        self.panels(member, place, xs, vs, cuts, [*lines, *held], c.t, **truth)
        for v in lines:
            self._longitudinal(f"{member} longitudinal", [place(x, v) for x in xs], up, shells)

    def _longitudinal(self, member, root, up, shells):
        c, (_, y, z) = self.c, root[0]
        if not (shells and self.trim):
            return self.bars(member, root, profile(c.profile, c.height, c.tw, c.bf, c.tf), up)
        xs, piece = [x for x, _, _ in root], self.piece(member, STIFFENER)
        _, y_tip, z_tip = root[0] + c.height * up
        toes = [0, c.bf / 2] if y == 0 and c.profile != "flat" else self.toes
        if up[2]:
            web = self.grid(at_y(y), xs, within(self.zs, *sorted([z, z_tip])))
            flange = at_z(z_tip), xs, within(self.ys, y + toes[0], y + toes[-1])
        else:
            web = self.grid(at_z(z), xs, within(self.ys, *sorted([y, y_tip])))
            flange = at_y(y_tip), xs, within(self.zs, z + toes[0], z + toes[-1])
        self.cells(web, c.tw, piece)
        self.stiffened |= {frozenset(edge) for edge in pairwise(map(self.row, root))}
        if c.longitudinals == "shell":
            self.cells(self.grid(*flange), c.tf, piece)
        elif c.profile != "flat":
            tip, bar = [(x, y_tip, z_tip) for x in xs], profile("flat", c.bf, c.tf)
            self.bars(member, tip, bar, np.cross(up, X), STIFFENER + FLANGE)
        return None

    def _web(self, member, place, us, vs, models, held=((), ()), bars=((), ()), **more):
        """A web that other members hold along `held`, with stiffeners at `bars`, in u and in v."""
        cuts = [[*one, *other] for one, other in zip(held, bars, strict=True)]
        self.panels(member, place, us, vs, *cuts, self.c.t_web, models=models, **more)
        corner, (u, v) = np.array(place(us[0], vs[0])), (len(us) // 2, len(vs) // 2)
        normal = np.cross(place(us[u], vs[0]) - corner, place(us[0], vs[v]) - corner)
        normal = np.eye(3)[abs(normal).argmax()]
        for u in without(within(np.array(bars[0]), us[0] + (us[0] > 0), us[-1] - 1), *held[0]):
            self._web_stiffener(member, [place(u, v) for v in vs], normal)
        for v in without(inside(bars[1], vs[0], vs[-1]), *held[1]):
            self._web_stiffener(member, [place(u, v) for u in us], normal)

    def _web_stiffener(self, member, points, normal):
        kind, name = self.c.web_stiffeners, f"{member} stiffener"
        paired = kind == "pair" and not (normal[1] and points[0][1] == 0)
        bar = profile("flat", 120, 12) if paired else WEB_BAR
        bar = rod(150, 12, kind == "named rod") if "rod" in kind else bar
        for up in (normal, -normal)[: 1 + paired]:
            self.bars(name, points, bar, up, on_web=True)

    def _face(self, member, points, across, roles=FLANGE):
        """A face plate along the points, with its width along the axis `across`."""
        c, name, axis = self.c, f"{member} face", across.argmax()
        if c.face != "shell":
            size = 2 * c.outstand, c.face_t
            bar = (
                rod(*size, named=member == "side frame")
                if c.face == "rod"
                else profile("flat", *size)
            )
            return self.bars(name, points, bar, across, roles)
        middle = points[0][axis]
        width = within((self.xs, self.ys, self.zs)[axis], middle - c.outstand, middle + c.outstand)
        grid = self.grid(lambda point, w: point + (w - middle) * across, points, width)
        return self.cells(grid, c.face_t, self.piece(name, roles))

    def _ring(self, member, outline, corners):
        """The webs of a tank, with a stiffener from each of `corners` to the opening."""
        outline = np.array(list(dict.fromkeys(map(tuple, np.round(outline, 6)))))
        marks = [k for k, at in enumerate(outline) if abs(corners - at).sum(axis=1).min() < 1]
        centre, count = outline[marks].mean(axis=0), len(outline)
        around = np.arange(marks[0], marks[0] + count + 1)
        for x in self.frames:

            def place(k, share, x=x):
                return (x, *(outline[k % count] + share * (centre - outline[k % count])))

            models = SINGLE_SKIN + A * self._is_tight(x)
            if np.ptp(outline, axis=0).min() < 1700:
                piece = self.piece(member, models=models, t=self.c.t_web)
                self.cells(self.grid(place, around, [0, 0.5, 1]), self.c.t_web, piece)
                continue
            shares = [0, 0.25, 0.5]
            for k0, k1 in pairwise([*marks, around[-1]]):
                grid = self.grid(place, range(k0, k1 + 1), shares)
                self.panel(member, grid, self.c.t_web, models=SINGLE_SKIN)
                self._web_stiffener(member, [place(k0, share) for share in shares], X)
            self._face(member, [place(k, 0.5) for k in around], X)

    def _is_tight(self, x, y=None):
        """A bulkhead stands at x, and reaches out to y."""
        reach = {None: -1, "whole": np.inf, "inboard": sum(self.y_long)}[self.c.bulkhead]
        return bool(x == self.x_bulkhead and (self.y_side if y is None else y) <= reach)

    def _slope(self, member, y0, y1, level, sense):
        up = sense * np.array([0, level(y0 + 1e-7) - level(y1), y1 - y0])

        def place(x, y):
            return x, y, level(max(y, y0 + 1e-9))

        lines = inside(self.y_lines, y0, y1)
        self._plating(member, place, within(self.ys, y0, y1), lines, up / np.linalg.norm(up))

    def _web_frame(self, member, x, ys, y_face, stringers=()):
        """An upright web from the hold's floor to its roof, or to the deck transverse."""
        c, wall = self.c, ys[0] + ys[-1] - y_face
        top = self.z_top if c.topside else self.z_deck - c.transverse
        zs = within(self.zs, self._floor_at(wall), top)

        def place(y, z):
            end = {zs[0]: self._floor_at(y)} | ({top: self._roof_at(y)} if c.topside else {})
            return x, y, end.get(z, z)

        lines = inside(self.z_lines, zs[0], top - 0.4 * c.spacing)[:: c.web_pitch or 2]
        self._web(member, place, ys, zs, SINGLE_SKIN, ((), stringers), ((), lines), trim=self.trim)
        self._face(member, [place(y_face, z) for z in zs], X)

    def _tripping_bracket(self, x, y, zs):
        xs = within(self.xs, x - self.x_lines[1], x)
        legs = [*((x, y, z) for z in zs), *((x, y, zs[-1]) for x in xs[-2::-1])]
        middle = np.mean([legs[0], legs[-1]], axis=0)
        grid = self.grid(lambda point, fan: middle if fan else point, legs, [False, True])
        self.cells(grid, 11.0, self.piece("tripping bracket", models=("UP-B",), free_edge=True))
