"""Looking up what the extraction found."""

from collections import defaultdict
from types import SimpleNamespace

import numpy as np

from panel_extraction import extract
from panel_extraction.overrides import Overrides
from readers.common.arrays import take


class Found:
    """A model's structure, checked for consistency between its tables."""

    def __init__(self, model, **overrides):
        self.model = model.model() if hasattr(model, "model") else model
        entries = {name: tuple(given) for name, given in overrides.items()}
        self.structure = extract(self.model, Overrides(**entries))
        self.__dict__.update(vars(self.structure))
        assert_consistent(self.model, self.structure)

    def at(self, *point):
        """The panel of the shell nearest to a point, with its first rectangle's columns."""
        shell = np.linalg.norm(self.model.geometry.centre - point, axis=1).argmin()
        row = self.shells.panel[shell]
        assert row >= 0, f"the shell there is {self.shells.role[shell]}"
        rows = np.flatnonzero(self.rectangles.panel == row)
        columns = {**vars(take(self.rectangles, rows[0])), **vars(take(self.panels, row))}
        return SimpleNamespace(
            **columns,
            size=(columns["a"], columns["b"]),
            rows=rows,
            rectangles=take(self.rectangles, rows),
            stiffeners=take(self.stiffeners, np.isin(self.stiffeners.rectangle, rows)),
        )

    def kinds(self):
        return set(self.findings.kind.tolist())


def distinct(table, *names):
    """The different rows of some columns, with numbers rounded to 0.1."""
    columns = [getattr(table, name) for name in names]
    columns = [c.round(1) if c.dtype.kind == "f" else c for c in columns]
    return set(zip(*(c.tolist() for c in columns), strict=True))


def assert_consistent(model, structure):
    shells, panels, rectangles = structure.shells, structure.panels, structure.rectangles
    outside = shells.panel < 0
    assert len(outside) == len(model.shells)
    assert (shells.reason[outside] != "").all()
    assert (structure.beams.reason != "").all()
    assert not np.isin(shells.role[outside], ("plating", "web", "slotted-web", "bracket")).any()
    assert (np.diff(panels.element) > 0).all()
    assert np.array_equal(np.bincount(shells.panel[~outside]), panels.elements)
    assert np.array_equal(np.unique(rectangles.panel), np.arange(len(panels.element)))
    for owner in (rectangles.panel, structure.shares.rectangle, structure.stiffeners.rectangle):
        assert (np.diff(owner) >= 0).all()
    shares = structure.shares
    larger = np.char.startswith(rectangles.name, "without rods") | rectangles.for_stiffeners
    own = ~larger[shares.rectangle]
    assert np.array_equal(shells.panel[shares.shell[own]], rectangles.panel[shares.rectangle[own]])
    usable = panels.reason[rectangles.panel] == ""
    assert ((rectangles.a >= rectangles.b) & (rectangles.b > 0))[usable].all()
    assert np.allclose(
        np.linalg.norm(np.cross(rectangles.x_axis, rectangles.normal), axis=1)[usable], 1
    )


def loose_edges(found):
    """The panels with an edge that no other shell and no beam shares, counted one by one."""
    sides = defaultdict(list)
    for row, nodes in enumerate(found.model.shells.nodes.tolist()):
        corners = [node for node in nodes if node >= 0]
        for side in zip(corners, corners[1:] + corners[:1], strict=True):
            sides[frozenset(side)].append(row)
    beams = {frozenset(nodes) for nodes in found.model.beams.nodes.tolist()}
    alone = [
        rows[0] for side, rows in sides.items() if len(rows) == 1 < len(side) and side not in beams
    ]
    return np.setdiff1d(found.shells.panel[alone], -1)
