"""Models whose members have nodes of their own, and the links that join them."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from panel_extraction.mesh.edges import find_edges
from readers.common.groups import components
from readers.face_links import face_links
from readers.links import ALL_FREEDOMS, RIGID, all_links, links
from tests.support import meshes
from tests.support.calculix import _mesh, _sections
from tests.support.meshes import TEE, E, Mesh, Z, stations


class Tied(Mesh):
    """Plating of 3200 x 2400 x 12 on z = 0, held on its rim. A part is named by its `apart`."""

    def __init__(self, size=400.0, triangles=0.0, length=3200.0):
        super().__init__(triangles)
        self.plane(stations(0, length, size=size), stations(0, 2400, size=size), 0.0, 12.0)
        self.parts = []

    def nodes(self, part, where=lambda x, y, z: True):
        return np.array([n for key, n in self._rows.items() if key[3] == part and where(*key[:3])])

    def bar(self, y, size=400.0, gap=0.0, skew=0.0, part=None):
        """A flat bar of 180 x 12, which ends `skew` further along y."""
        self.parts.append(part or f"bar {y}")
        return self.surface(
            lambda x, z: (x, y + skew * x / 3200, z),
            *(stations(0, 3200, size=size), [gap, 96, 186], 12.0, self.parts[-1]),
        )

    def beams_above(self, *lines, size=400.0):
        """Tees on nodes at their centroids."""
        self.parts.append("beams")
        self.sections.append(TEE)
        for y in lines:
            nodes = [self.node((x, y, 110), "beams") for x in stations(0, 3200, size=size)]
            self.beams += [(ends, 0, Z, 0 * Z, (False, False), E) for ends in pairwise(nodes)]
        return self

    def untied(self):
        self.held = []
        self.hold(on_rim, [Z])
        return self.model()

    def glued(self, reach=10.0):
        """Each part's nodes to the faces of those before it."""
        model, found, earlier = self.untied(), [], self.nodes(False)
        for part in dict.fromkeys(self.parts):
            faces = model.shells.nodes[np.isin(model.shells.nodes[:, 0], earlier)]
            found.append(face_links(model.points, self.nodes(part), faces, reach, RIGID))
            earlier = np.append(earlier, self.nodes(part))
        return replace(model, links=all_links(*found))

    def paired(self, reach=10.0, weight=RIGID, freedoms=ALL_FREEDOMS, where=lambda x, y, z: True):
        """Each part's nodes to the nearest of the plating's."""
        model, plating = self.untied(), self.nodes(False)
        own = np.concatenate([self.nodes(part, where) for part in self.parts])
        gap, nearest = KDTree(model.points[plating]).query(model.points[own])
        near = gap <= reach
        return replace(model, links=links(plating[nearest[near]], own[near], weight, freedoms))


def twin(*lines, size=400.0):
    """The same plating and bars on shared nodes."""
    mesh, xs = Mesh(), stations(0, 3200, size=size)
    mesh.plane(xs, stations(0, *lines, 2400, size=size), 0.0, 12.0)
    for y in lines:
        mesh.plane(xs, y, [0, 96, 186], 12.0)
    return mesh.hold(on_rim, [Z]).model()


def on_rim(x, y, z):
    return (z == 0) & ((x % 3200 == 0) | (y % 2400 == 0))


def calculix_deck(model, path):
    """With a *TIE for the linked nodes, under 20 kN/m² and 100 N/mm² along the bars."""
    ids, (x, y, z) = model.node_ids, model.points.T
    plating = model.shells.ids[model.geometry.centre[:, 2] == 0]
    lines = [*_mesh(model), *_sections(model.shells), "*ELSET, ELSET=PLATING", *plating]
    if len(model.links.node):
        lines += ["*NSET, NSET=FEET", *ids[model.links.node], "*SURFACE, NAME=FEET, TYPE=NODE"]
        lines += ["FEET", "*SURFACE, NAME=DECK", "PLATING, SPOS"]
        lines += ["*TIE, NAME=WELD, POSITION TOLERANCE=10", "FEET, DECK"]
    held = {1: (x == 0) & (z == 0), 2: (x % 3200 == 0) & (z > 10) | (ids == 1), 3: on_rim(x, y, z)}
    lines += ["*BOUNDARY", *(f"{node}, {k}" for k, rows in held.items() for node in ids[rows])]
    end = np.flatnonzero((x == 3200) & (z == 0))
    end = end[np.argsort(y[end])]
    widths = np.gradient(y[end]) / (1 + (y[end] % 2400 == 0))
    lines += ["*STEP", "*STATIC", "*DLOAD", "PLATING, P, 0.02", "*CLOAD"]
    lines += [f"{node}, 1, {-1200 * b:.3f}" for node, b in zip(ids[end], widths, strict=True)]
    lines += ["*EL PRINT, ELSET=EVERY", "S", "*NODE PRINT, NSET=NODES", "U", "*END STEP"]
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


def disguised(model, seed):
    """As in meshes, with the links."""
    moved, _ = meshes.disguised(model, seed)
    name = np.argsort(np.random.default_rng(seed).permutation(len(model.points)))
    given = model.links
    return replace(
        moved, links=replace(given, reference=name[given.reference], node=name[given.node])
    )


def unzipped(model, seed=0):
    """Every smooth surface and all the beams on nodes of their own, tied to coincident ones."""
    edges, count = find_edges(model, model.geometry.area > 0), len(model.points)
    on = np.flatnonzero(edges.onward >= 0)
    parts, part = components(len(model.shells), edges.shell[on], edges.shell[edges.onward[on]])
    part = np.random.default_rng(seed).permutation(parts)[part]
    corners, beams = model.shells.nodes, model.beams
    wanted = (
        (corners * (parts + 1) + part[:, None])[corners >= 0],
        beams.nodes * (parts + 1) + parts,
    )
    copies, copy = np.unique(np.append(*wanted), return_inverse=True)
    node = copies // (parts + 1)
    is_new = np.diff(node, prepend=-1) == 0
    name = np.where(is_new, count + np.cumsum(is_new) - 1, node)
    nodes = corners.copy()
    nodes[corners >= 0] = name[copy[: len(wanted[0])]]
    return replace(
        model,
        node_ids=np.append(model.node_ids, model.node_ids[-1] + 1 + np.arange(is_new.sum())),
        points=np.vstack([model.points, model.points[node[is_new]]]),
        shells=replace(model.shells, nodes=nodes),
        beams=replace(beams, nodes=name[copy[len(wanted[0]) :]].reshape(-1, 2)),
        links=all_links(model.links, links(node[is_new], name[is_new], RIGID, ALL_FREEDOMS)),
    )
