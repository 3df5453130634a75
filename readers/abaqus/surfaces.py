"""*SURFACE: faces of elements, or nodes."""

from typing import NamedTuple

import numpy as np

from readers.abaqus.keywords import Block
from readers.abaqus.mesh import Mesh
from readers.abaqus.scopes import Scope
from readers.common.arrays import Floats, Ints

# A pressure pushes into the face, so against the normal on the positive one.
_PUSH = {"SPOS": -1.0, "SNEG": 1.0, "S2": -1.0, "S1": 1.0}
_EDGES = {"E1": 0, "E2": 1, "E3": 2, "E4": 3, "S3": 0, "S4": 1, "S5": 2, "S6": 3}


class Surface(NamedTuple):
    elements: Ints
    push: Floats  # of a unit pressure along a shell's normal: 0 on an edge, NaN if not known
    nodes: Ints


class Surfaces:
    def __init__(self, mesh: Mesh, corners: Ints) -> None:
        """`corners` holds the corner nodes of each element row that is a shell; else -1."""
        self._mesh, self._corners = mesh, corners
        self._blocks = {
            (scope.name, block.required("NAME")): (scope, block)
            for scope in mesh.scopes
            for block in scope.each("SURFACE")
        }
        self._read: dict[tuple[str, str], Surface] = {}

    def named(self, scope: Scope, label: str, asking: Block) -> Surface:
        key = (scope.name, label)
        if key not in self._blocks:
            owner, name = scope.owner("element", label)
            key = (owner.name, name)
        if key not in self._blocks:
            asking.refuse(f"names the surface {label[:80]!r}, which is not defined.", label)
        if key not in self._read:
            self._read[key] = self._surface(*self._blocks[key])
        return self._read[key]

    def _surface(self, scope: Scope, block: Block) -> Surface:
        kind, lines, none = block.name("TYPE", "ELEMENT"), block.lines(), np.empty(0, int)
        if "COMBINE" in block.parameters or "CROP" in block.parameters:
            every = np.arange(len(self._corners))
            return Surface(every, np.full(len(every), np.nan), none)
        if kind == "NODE":
            nodes = scope.named("node", [line[0] for line in lines], block)[0]
            return Surface(none, np.empty(0), nodes)
        if kind != "ELEMENT":
            return Surface(none, np.empty(0), none)
        rows, source = scope.named("element", [line[0] for line in lines], block)
        faces = [line[1] if len(line) > 1 else "" for line in lines]
        push = np.array([0.0 if face in _EDGES else _PUSH.get(face, np.nan) for face in faces])
        edge = np.array([_EDGES.get(face, -1) for face in faces], int)[source]
        corners = self._corners[rows]
        on_edge = np.flatnonzero((edge >= 0) & (corners[:, 0] >= 0))
        following = (edge[on_edge] + 1) % (corners[on_edge] >= 0).sum(axis=1)
        ends = [corners[on_edge, edge[on_edge]], corners[on_edge, following]]
        nodes = np.concatenate([self._mesh.nodes[rows[edge < 0]].ravel(), *ends])
        return Surface(rows, push[source], nodes[nodes >= 0])
