"""Boundary conditions."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from readers.abaqus.keywords import Block
from readers.abaqus.load_history import blocks_in_force
from readers.abaqus.mesh import Mesh
from readers.abaqus.scopes import Scope
from readers.abaqus.steps import STATIC, Step
from readers.abaqus.unknowns import Solver
from readers.common.arrays import Bools, Floats, Ints, rows_of
from readers.model import Restraints
from readers.restraints import CaseRestraints, case_restraints

_NAMED = {
    "ENCASTRE": "123456",
    "PINNED": "123",
    "XSYMM": "156",
    "YSYMM": "246",
    "ZSYMM": "345",
    "XASYMM": "234",
    "YASYMM": "135",
    "ZASYMM": "126",
    **dict.fromkeys(("NOWARP", "NOOVAL", "NODEFORM"), ""),
}


def read_restraints(
    mesh: Mesh,
    outside: list[Block],
    steps: list[Step],
    node_axes: tuple[Ints, Floats],
    solvers: Iterable[Solver],
) -> CaseRestraints:
    """What each of these solvers holds in the static steps, or else in the others."""
    checked = [index for index, step in enumerate(steps) if step.procedure == STATIC]
    checked = checked or [index for index, step in enumerate(steps) if step.procedure != "thermal"]
    histories = [blocks_in_force(outside, steps, "BOUNDARY", solver) for solver in solvers]
    states = {
        k + 1: [[b for b, _ in force[k] if _holds_the_loads(b, steps[k])] for force in histories]
        for k in checked
    } or {0: [[block for block in outside if block.keyword == "BOUNDARY"]]}
    blocks = {id(block): block for own in states.values() for state in own for block in state}
    freedoms = {key: _held(mesh.scopes[-1], block) for key, block in blocks.items()}

    @cache
    def by_all(readings: frozenset[frozenset[int]]) -> Ints:
        held = np.zeros((len(readings), 6 * len(mesh.points)), bool)
        for row, keys in enumerate(readings):
            for key in keys:
                held[row, freedoms[key]] = True
        return np.flatnonzero(held.all(axis=0))

    def table(held: Ints) -> Restraints:
        node, component = np.divmod(held, 6)
        direction = np.eye(3)[component % 3]
        turned = rows_of(node_axes[0], node)
        direction[turned >= 0] = node_axes[1][turned[turned >= 0], component[turned >= 0] % 3]
        known = direction.any(axis=1)
        return Restraints(node[known], direction[known], component[known] > 2)

    by_step = {
        number: by_all(frozenset(frozenset(map(id, state)) for state in own))
        for number, own in states.items()
    }
    return case_restraints(by_step, table)


def held_by(top: Scope, blocks: list[Block], size: int) -> Bools:
    held = np.zeros((size, 6), bool)
    for block in blocks:
        held.flat[_held(top, block)] = True
    return held


def _holds_the_loads(block: Block, step: Step) -> bool:
    """In a buckling step, load case 2 holds only the modes."""
    return step.procedure != "buckling" or block.name("LOADCASE") != "2"


def _held(top: Scope, block: Block) -> Ints:
    """Six times the node's row, plus the component."""
    lines = [[*line, "", ""] for line in block.lines()]
    rows, source = top.named("node", [line[0] for line in lines], block)
    components = np.array([_components(block, *line[1:3]) for line in lines]).reshape(-1, 6)
    entry, component = np.nonzero(components[source])
    return 6 * rows[entry] + component


def _components(block: Block, first: str, last: str) -> list[bool]:
    if first in _NAMED:
        return [str(dof) in _NAMED[first] for dof in range(1, 7)]
    low = block.number(first)
    return [low <= dof <= max(low, block.number(last)) for dof in range(1, 7)]
