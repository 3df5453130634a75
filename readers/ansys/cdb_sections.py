"""SECTYPE and the commands that complete it."""

from dataclasses import dataclass, field

import numpy as np

from readers.ansys.cdb_commands import Command, Handlers
from readers.ansys.database import BeamSection, Database, Scope, ShellSection
from readers.beam_shapes import (
    Pair,
    Rectangle,
    Shape,
    centred,
    drawn_shape,
    general_shape,
    hat_shape,
    hollow,
    rod_shape,
    round_shape,
)
from readers.profiles.fibres import axis_points, outlined

_READ = ("SHEL", "BEAM", "PIPE", "LINK")
_OTHERS = ("GENS", "TAPE", "GENB", "COMB", "AXIS", "PRET", "JOIN", "REIN", "CONT", "SUPP")
# How many values of SECDATA are sizes, or counts of cells. Other shapes get no dimensions.
_SIZES = {"RECT": 4, "L": 4, "T": 4, "CSOL": 3, "CTUB": 3, "I": 6, "CHAN": 6, "HREC": 6}
# How many values of SECCONTROL are understood, and which of them is the added mass.
_CONTROLS = {"SHEL": (7, 3), "BEAM": (4, 3), "PIPE": (1, 0), "LINK": (4, 0)}
_SHELL_OFFSETS = {"TOP": -0.5, "BOT": 0.5, "BOTT": 0.5}  # of the thickness


class SectionReader:
    def __init__(self, data: Database) -> None:
        self.data, self.number = data, 0
        self.drafts = {0: SectionDraft("", "", "")}
        names = ("SECDATA", "SECBLOCK", "SECOFFSET", "SECCONTROL", "SECFUNCTION")
        self.handlers: Handlers = {"SECTYPE": self._start, **dict.fromkeys(names, self._add)}

    def _start(self, command: Command) -> None:
        self.number = command.whole(0) or max(self.drafts) + 1
        command.scope = Scope("section", (self.number,))
        command.whole(4)  # how finely a beam's section is meshed
        kind, subtype = command.choice(1, *_READ, *_OTHERS), command.label(2)
        self.drafts[self.number] = SectionDraft(kind, subtype, command.word(3))
        if kind in ("SHEL", "PIPE", "LINK"):
            command.choice(2)

    def _add(self, command: Command) -> None:
        command.scope, draft = Scope("section", (self.number,)), self.drafts[self.number]
        if draft.kind in _READ:
            getattr(draft, f"add_{command.name[3:].lower()}")(command)
        else:  # a joint's, or one that leaves its shells and beams without dimensions
            command.taken, command.has_data = -1, True

    def finish(self) -> None:
        sections = {number: draft.finish() for number, draft in self.drafts.items()}
        self.data.sections = {number: section for number, section in sections.items() if section}


@dataclass
class SectionDraft:
    kind: str
    subtype: str
    name: str
    rows: list[list[float]] = field(default_factory=list)  # a shell has one for each layer
    location: str = ""
    node: Pair = (0.0, 0.0)
    added_mass: float = 0.0
    by_function: bool = False

    def add_data(self, command: Command) -> None:
        """A shell gains a layer. Any other section is defined anew."""
        if self.kind == "SHEL":
            self.rows.append([command.number(index) for index in range(4)])
            command.word(4)  # the layer's name
        else:
            count = {"LINK": 1, "PIPE": 8}.get(self.kind) or _SIZES.get(self.subtype, 12)
            self.rows = [[command.number(index) for index in range(count)]]

    def add_block(self, command: Command) -> None:
        command.numbers(0, 2)  # counts
        command.has_data = True
        if self.kind == "SHEL":
            for line in filter(str.strip, command.data.upper().split("\n")):
                texts = [text.strip() for text in line.split(",")]
                self.rows.append([command.parsed(text) for text in texts[:4]])
                if any(texts[5:]) or np.isnan(self.rows[-1]).any():
                    command.doubt("the lines under SECBLOCK")

    def add_offset(self, command: Command) -> None:
        if self.kind == "PIPE" and not command.word(0).isalpha():
            self.location, self.node = "USER", (command.number(0), command.number(1))
            return
        is_shell = self.kind == "SHEL"
        places = ("MID", *_SHELL_OFFSETS) if is_shell else ("CENT", "SHRC", "ORIG")
        self.location = command.choice(0, "USER", *places)
        node = command.number(1), 0.0 if is_shell else command.number(2)
        self.node = node if self.location == "USER" else (0.0, 0.0)

    def add_control(self, command: Command) -> None:
        count, place = _CONTROLS[self.kind]
        command.numbers(0, count)
        self.added_mass = command.number(place)
        if self.kind == "SHEL" and command.number(7) not in (0, 1):
            command.doubt("SECCONTROL with a factor on the bending stiffness")

    def add_function(self, command: Command) -> None:
        command.word(0)
        command.word(1)
        self.by_function = True

    def finish(self) -> ShellSection | BeamSection | None:
        values = [*(self.rows[0] if self.rows else ()), *[0.0] * 12]
        if self.kind in ("SHEL", "GENS"):
            padded = np.nan_to_num([[*row, 0.0, 0.0][:2] for row in self.rows]).reshape(-1, 2)
            layers = tuple((depth, int(min(abs(own), 2**31))) for depth, own in padded.tolist())
            known = self.kind == "SHEL" and not self.by_function
            thickness = float(padded[:, 0].sum()) if known else np.nan
            share = _SHELL_OFFSETS.get(self.location)
            offset = share * thickness if share else -self.node[0]
            return ShellSection(thickness, layers if known else layers[:1], offset, self.added_mass)
        if self.kind == "LINK":
            return BeamSection(rod_shape(self.name, values[0]), (0.0, 0.0), self.added_mass)
        if self.kind == "PIPE":
            shape = round_shape(
                self.name, values[0] / 2, values[0] / 2 - (values[1] or values[0] / 2)
            )
            added_mass = np.nan if any(values[5:8]) else self.added_mass  # fluid or insulation
            return BeamSection(shape, (-self.node[0], -self.node[1]), added_mass)
        if self.kind != "BEAM":
            return None
        shape, shear_centre = _shape(self.subtype, self.name, values)
        node = {"ORIG": (0.0, 0.0), "USER": self.node, "SHRC": shear_centre}.get(self.location)
        y, z = np.subtract(shape.centroid, node or shape.centroid)
        return BeamSection(shape, (y, z), self.added_mass)


def _shape(subtype: str, name: str, values: list[float]) -> tuple[Shape, Pair | None]:
    """The shape about the section's origin, and its shear centre unless that is the centroid."""
    a, b, c, d, e, f = values[:6]
    rectangles: list[Rectangle]
    if subtype == "ASEC":
        shape = outlined(general_shape(name, a, b, d), axis_points(values[11] / 2, values[10] / 2))
        return shape._replace(centroid=(values[6], values[7])), (values[8], values[9])
    if subtype == "HATS":
        top, webs = values[6], values[7:9]
        rectangles = [(0, a, 0, e), (a + c, a + c + b, 0, f), (a, a + c, d - top, d)]
        rectangles += [(a, a + webs[0], 0, d), (a + c - webs[1], a + c, 0, d)]
        return hat_shape(drawn_shape(name, rectangles), (0.0, 1.0), d, min(webs), (c, top)), None
    if subtype in ("CSOL", "CTUB"):
        return round_shape(name, *((a, 0.0) if subtype == "CSOL" else (b, a))), None
    shear_centre: Pair | None = None
    rectangles = []
    if subtype == "RECT":
        rectangles = [centred(a, -b / 2, b / 2)]
    elif subtype == "L":  # the origin is where the legs' middle lines meet
        y, z, up = -d / 2, -c / 2 * np.sign(b), np.sign(b)
        rectangles, shear_centre = [(y, y + a, z, z + up * c), (y, y + d, z, z + b)], (0.0, 0.0)
    elif subtype == "T":  # the flange lies at the origin; a negative depth turns the web down
        flange = c * np.sign(b)
        rectangles, shear_centre = [centred(a, 0, flange), centred(d, 0, b)], (0.0, flange / 2)
    elif subtype == "I":
        rectangles = [centred(a, 0, d), centred(b, c - e, c), centred(f, 0, c)]
        share = e * b**3 / (e * b**3 + d * a**3 or 1.0)
        shear_centre = (0.0, d / 2 + share * (c - (d + e) / 2))
    elif subtype == "CHAN":
        rectangles = [(0, a, 0, d), (0, b, c - e, c), (0, f, 0, c)]
        arm = a - f / 2
        shear_centre = (f / 2 - 3 * d * arm**2 / (6 * d * arm + (c - d) * f or 1.0), c / 2)
    elif subtype == "HREC":
        rectangles = hollow((0, a), (0, b), (c, d), (e, f))
    return drawn_shape(name, rectangles), shear_centre
