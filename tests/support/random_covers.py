"""Hatch covers drawn at random, each with the panels that its construction implies.

The plating lies on z = 0, the girders below it, and the stiffeners run along x.
"""

from collections import defaultdict
from itertools import pairwise, product
from types import SimpleNamespace

import numpy as np

from tests.support.meshes import X, Y, Z, stations
from tests.support.yard_decks import Bar, YardMesh


def draw(seed, **fixed):
    """A cover's parameters."""
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    def between(low, high, step=1):
        return float(step * random.integers(low // step, high // step + 1))

    c = SimpleNamespace(random=random, t=between(6, 25), t_web=between(6, 16))
    c.meshed = fixed.get("meshed", pick("beam", "beam", "shell", "shell", "trough"))
    c.double = fixed.get("double", pick(False, False, False, True))
    c.profile = pick("flat", "angle", "tee")
    c.height = pick(between(80, 250, 5), between(80, 250, 5), between(250, 500, 10))
    c.height = between(150, 350, 10) if c.meshed == "trough" else c.height
    c.height = min(c.height, 250) if c.profile == "flat" else c.height
    c.tw = max(between(6, 12), np.ceil(c.height / (18 if c.profile == "flat" else 55)))
    c.bf, c.tf = between(40 + c.height / 5, 80 + c.height / 4, 2), c.tw + between(0, 8)
    c.b1 = between(250, 500, 10)
    c.face = c.b1 * pick(0.4, 0.55, 0.7, 1.0)
    c.diaphragms = pick(False, False, True)
    c.depth = max(between(400, 1500, 50), c.height * (2.6 if c.double else 1.6))
    c.spans = [between(1500, 5000, 100) for _ in range(pick(1, 2, 2))]
    spacing, uneven = between(400, 900, 10), pick(0, 0, 0.2)
    c.fields = [
        np.round(spacing * random.uniform(1 - uneven, 1 + uneven, pick(2, 3, 4, 5)))
        for _ in range(pick(1, 2, 2))
    ]
    while sum(c.spans) < 3 * c.depth:
        c.spans.append(c.spans[0])
    while sum(map(sum, c.fields)) < 3 * c.depth:
        c.fields.append(c.fields[0])
    c.flange = pick("shell", "shell", "bar", "rod")
    c.flange_t = between(10, 40)
    c.outstand = min(between(50, 350, 10), 9 * c.flange_t)  # a wider one is a plate
    c.edge_flange = pick("inward", "inward", "both", "outward", "none")
    c.taper, c.taper_along = pick(1, 1, 0.75, 0.5, 0.35, 0), pick("x", "y")
    c.across, c.along, c.over_web, c.over_stiffener = (pick(*range(1, n)) for n in (7, 7, 7, 3))
    c.web_stiffeners = pick(None, None, None, "upright", "lengthwise")
    c.opening = pick(None, None, "square", "round", "oval")
    c.opening_size, c.opening_shift = pick(0.25, 0.4, 0.55, 0.65), pick(0, 0, 0.8)
    c.patch, c.triangles, c.offsets = pick(False, True), pick(0, 0, 0.2, 1), pick(True, True, False)
    c.edge_bar = Bar("flat", between(200, 500, 50), between(15, 30), offset=pick(True, False))
    vars(c).update(fixed)
    # Girders that taper to nothing end on a bar along the plating's edge.
    c.to_nothing = c.taper == 0 and c.meshed == "beam" and c.flange != "shell" and not c.double
    if c.to_nothing:
        c.taper_along, c.web_stiffeners, c.opening = "y", None, None
    elif c.taper == 0:
        c.taper = 0.6
    if c.edge_flange == "none":  # the rule checks no stiffener beside a free edge
        c.web_stiffeners = None
    if c.edge_flange == "none" and len(c.fields) == 1:  # a strip would have two free edges
        c.opening = None
    return c


class RandomCover(YardMesh):
    """`expected` holds, for each panel's tag, what is known of it."""

    def __init__(self, c):
        super().__init__(c.triangles, c.random)
        self.c, self.expected = c, defaultdict(dict)
        self.girders_x = np.cumsum([0, *c.spans])
        gaps = [self._gaps(field) for field in c.fields]
        self.lines = np.cumsum([0, *np.concatenate(gaps)])
        self.girders_y = self.lines[np.cumsum([0, *map(len, gaps)])]
        self.roots = np.setdiff1d(self.lines, self.girders_y)
        self.skins = (0.0, -c.depth) if c.double else (0.0,)
        self._lay_grid()
        self._plating()
        self._webs()
        self._stiffeners()
        if not c.double:
            self._flanges()
        self.points = [self._shaped(*point) for point in self.points]

    def _gaps(self, field):
        if self.c.meshed != "trough":
            return field
        return np.insert(np.maximum(field - 200, 250), np.arange(1, len(field)), self.c.b1)

    def _outstands(self, girders, k):
        """How far girder k's flange reaches towards lower and higher coordinates."""
        edge = self.c.edge_flange
        inward, outward = edge in ("inward", "both"), edge in ("outward", "both")
        sides = {0: (outward, inward), len(girders) - 1: (inward, outward)}.get(k, (1, 1))
        return np.multiply(sides, self._outstand)

    def _lay_grid(self):
        c = self.c
        self._outstand = min(c.outstand, np.diff(self.lines).min() - c.bf - 30)
        shell_flange = c.flange == "shell" and not c.double
        marks = [[*self.girders_x], [*self.lines]]
        for own, girders in zip(marks, (self.girders_x, self.girders_y), strict=True):
            for k, at in enumerate(girders if shell_flange else []):
                own += [*(at + self._outstands(girders, k) * [-1, 1])]
        self.toes = {"flat": (0, 0), "angle": (0, c.bf), "tee": (-c.bf / 2, c.bf / 2)}[c.profile]
        if c.meshed == "shell":
            marks[1] += [root + toe for root in self.roots for toe in self.toes]
        self.wide_xs = stations(*marks[0], size=min(c.spans) / c.along)
        self.wide_ys = stations(*marks[1], size=np.diff(self.lines).max() / c.across)
        self.xs = within(self.wide_xs, 0, self.girders_x[-1])
        self.ys = within(self.wide_ys, 0, self.girders_y[-1])
        self.low = 0.0 if c.meshed == "beam" else c.height
        top = np.linspace(-self.low, 0, c.over_stiffener + 1)
        bottom = -c.depth - top if c.double else [-c.depth]
        rows = max(c.over_web, 2 * (c.web_stiffeners == "lengthwise"))
        self.zs = np.unique([*top, *bottom, *np.linspace(max(bottom), -self.low, rows + 1)])

    def _plating(self):
        c = self.c
        bays = product(self.skins, pairwise(self.girders_x), pairwise(self.lines))
        for z, (x0, x1), (y0, y1) in bays:
            xs, ys, self.tag = within(self.xs, x0, x1), within(self.ys, y0, y1), (z, x0, y0)
            thick = c.t + 3 * c.patch * (np.arange(len(xs) - 1) == 0)
            for ends, t in zip(pairwise(xs), thick, strict=True):
                self.plane(ends, ys, z, t)
            on_edge_bar = c.to_nothing and y0 == 0
            sides = np.isin([y0, y1], self.roots).sum() + on_edge_bar
            t = thick @ np.diff(xs) / (x1 - x0)
            self.expect("plating", x1 - x0, y1 - y0, t, model="SP-A", sides=sides)
            if not on_edge_bar:
                self.expected[self.tag]["stiffener"] = self._profile(t)

    def _profile(self, plate):
        c, tf = self.c, self.c.tf * (self.c.profile != "flat")
        if c.meshed == "trough":
            return "U", np.hypot(c.height, (c.b1 - c.face) / 2), c.tw, c.face, c.tw
        if c.meshed == "beam":
            return c.profile, c.height - tf, c.tw, c.bf * (tf > 0), tf
        bf = c.bf * (tf > 0) + c.tw / 2 * (c.profile == "angle")
        return c.profile, c.height - plate / 2 - tf / 2, c.tw, bf, tf

    def expect(self, role, length, width, t, model="UP-B", **more):
        a, b = max(length, width), min(length, width)
        self.expected[self.tag] = dict(role=role, shape="regular", model=model, **more)
        self.expected[self.tag].update(a=a, b=b, t=t)

    def _webs(self):
        if self.c.to_nothing:
            self.line([(x, 0, 0) for x in self.xs], self.c.edge_bar)
        for y, bay in product(self.girders_y[int(self.c.to_nothing) :], pairwise(self.girders_x)):
            self._web(0, y, within(self.xs, *bay), holed=bay[0] == 0 and y == self.girders_y[1])
        for x, bay in product(self.girders_x, pairwise(self.girders_y)):
            self._web(1, x, within(self.ys, *bay), holed=False)

    def _web(self, axis, at, us, holed):
        """The web between two crossing girders. It runs along `axis`."""
        c, zs = self.c, self.zs
        slotted = axis == 1 and c.meshed != "beam"

        def place(u, z):
            z = z * (u > 0) if axis and c.to_nothing else z
            return (at, u, z) if axis else (u, at, z)

        cuts, levels = [us[0], us[-1]], [zs[0], 0.0]
        stiffened = c.web_stiffeners if not (slotted or (holed and c.opening)) else None
        if stiffened == "upright" and len(us) > 2:
            cuts.insert(1, us[abs(us - us.mean())[1:-1].argmin() + 1])
        if stiffened == "lengthwise":
            levels.insert(1, zs[abs(zs - zs[0] / 2)[1:-1].argmin() + 1])
        for (u0, u1), (z0, z1) in product(pairwise(cuts), pairwise(levels)):
            self.tag = ("web", axis, at, u0, z0)
            if holed and c.opening:
                self._holed_web(place, us)
                continue
            self.surface(place, within(us, u0, u1), within(zs, z0, z1), c.t_web)
            on_long_edge = len(levels if u1 - u0 > z1 - z0 else cuts) > 2
            model = "SP-B" if c.double and on_long_edge else "UP-B"
            self.expect("web", u1 - u0, z1 - z0, c.t_web, model)
            if slotted or self._tapers(place(u0, 0), place(u1, 0)) or u1 - u0 == z1 - z0:
                self.expected[self.tag] = {"role": "slotted-web" if slotted else "web"}
            if axis and c.to_nothing and u0 == 0:
                self.expected[self.tag] = {"role": "web", "shape": "triangular", "model": "UP-B"}
        bar = Bar("flat", 100, 10, up=(Y, X)[axis])
        for u in cuts[1:-1]:
            self.line([place(u, z) for z in zs], bar)
        for z in levels[1:-1]:
            self.line([place(u, z) for u in us], bar)

    def _holed_web(self, place, us):
        """Two rings of shells between the bay's outline and the opening."""
        c, zs = self.c, self.zs
        rim = [*us[:-1] + 1j * zs[0], *us[-1] + 1j * zs[:-1], *us[:0:-1], *us[0] + 1j * zs[:0:-1]]
        length, high = us[-1] - us[0], c.opening_size * c.depth / 2
        long = min(high * (1.6 if c.opening == "oval" else 1), 0.4 * length)
        middle = (us[0] + us[-1] + 1j * zs[0]) / 2 - 1j * c.opening_shift * (c.depth / 2 - high)
        ray = np.array(rim) - middle
        ray = ray.real / long + 1j * ray.imag / high
        ray /= np.maximum(abs(ray.real), abs(ray.imag)) if c.opening == "square" else abs(ray)
        hole = middle + long * ray.real + 1j * high * ray.imag
        for outer, inner in pairwise(np.linspace(rim, hole, 3)):
            for k in range(len(rim)):
                corners = outer[k - 1], outer[k], inner[k], inner[k - 1]
                self.shell([place(z.real, z.imag) for z in corners], c.t_web)
        self.expected[self.tag] = {"role": "web", "shape": "opening"}

    def _stiffeners(self):
        c = self.c
        for skin in self.skins:
            up = Z if skin else -Z
            tip = skin + up[2] * c.height
            zs = within(self.zs, min(skin, tip), max(skin, tip))
            if c.meshed == "trough":
                self._troughs(zs, tip)
                continue
            for y in self.roots:
                if c.meshed == "beam":
                    bar = Bar(c.profile, c.height, c.tw, c.bf, c.tf, up, c.offsets)
                    self.line([(x, y, skin) for x in self.xs], bar)
                else:
                    self.tag = "stiffener"
                    self.plane(self.xs, y, zs, c.tw)
                    self.plane(self.xs, within(self.ys, *(y + np.array(self.toes))), tip, c.tf)

    def _troughs(self, zs, tip):
        c = self.c
        for y0, y1 in self.roots.reshape(-1, 2):
            for row, (nodes, _) in enumerate(self.shells):
                x, y, z = np.transpose([self.points[node] for node in nodes if node >= 0])
                if np.ptp(x) == 0 and y0 < y.mean() < y1 and zs[0] < z.mean() < zs[-1]:
                    self.tags[row] = ("diaphragm", x[0], y0, tip) if c.diaphragms else None
            for x0, x1 in pairwise(self.girders_x):
                xs = within(self.xs, x0, x1)
                for y in (y0, y1):
                    self.tag = ("u-web", x0, y, tip)
                    self.plane(xs, y, zs, c.tw).expect("u-web", x1 - x0, self._profile(0)[1], c.tw)
                self.tag = ("u-face", x0, y0, tip)
                self.plane(xs, within(self.ys, y0, y1), tip, c.tw)
                self.expect("u-face", x1 - x0, c.face, c.tw)

    def _flanges(self):
        c, self.tag = self.c, "flange"
        girders = self.girders_x, self.girders_y
        if c.flange != "shell":
            for axis in (0, 1):
                inner = girders[axis][1:-1] if c.edge_flange == "none" else girders[axis]
                kind, up = "rod" if c.flange == "rod" else "flat", (X, Y)[axis]
                for at in inner[inner > 0] if axis and c.to_nothing else inner:
                    ends = [(x, at) for x in self.xs] if axis else [(at, y) for y in self.ys]
                    bar = Bar(kind, 2 * c.outstand, c.flange_t, up=up, offset=False)
                    self.line(
                        [(x, y, -c.depth * (y > 0 or not c.to_nothing)) for x, y in ends], bar
                    )
            return
        for xs, ys in product(pairwise(self.wide_xs), pairwise(self.wide_ys)):
            middle = np.mean(xs), np.mean(ys)
            on = [
                any(-low < at - line < high for line, (low, high) in self._reaches(lines))
                for at, lines in zip(middle, girders, strict=True)
            ]
            inside = [0 < at < lines[-1] for at, lines in zip(middle, girders, strict=True)]
            if (on[0] and (inside[1] or on[1])) or (on[1] and inside[0]):
                self.plane(xs, ys, -c.depth, c.flange_t)

    def _reaches(self, girders):
        return [(line, self._outstands(girders, k)) for k, line in enumerate(girders)]

    def _depth_at(self, x, y):
        """A single skin's girders taper over the first bay."""
        c = self.c
        at, bay = (x, self.girders_x[1]) if c.taper_along == "x" else (y, self.girders_y[1])
        least = c.depth if c.double else max(c.taper * c.depth, min(1.5 * self.low, c.depth))
        return np.interp(at, [0, bay], [least, c.depth])

    def _tapers(self, start, end):
        return min(self._depth_at(*start[:2]), self._depth_at(*end[:2])) < self.c.depth

    def _shaped(self, x, y, z):
        c = self.c
        for y0, y1 in self.roots.reshape(-1, 2) if c.meshed == "trough" else []:
            levels = [-c.depth, -c.depth + c.height, -c.height, 0]
            drawn_in = (
                np.interp(z, levels, [0, 1, 1, 0])
                if c.double
                else np.interp(z, [-c.depth, -c.height, 0], [0, 1, 0])
            )
            if y0 <= y <= y1:
                y -= (y - (y0 + y1) / 2) * (1 - c.face / c.b1) * drawn_in
        if z < -self.low:
            z = np.interp(z, [-c.depth, -self.low], [-self._depth_at(x, y), -self.low])
        return np.array([x, y, z])


def within(values, low, high):
    return values[(values > low - 1e-6) & (values < high + 1e-6)]
