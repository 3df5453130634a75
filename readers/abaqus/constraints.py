"""Couplings, rigid bodies, equations and the elements that are not read, as `Links`."""

from collections.abc import Iterator

import numpy as np

from readers.abaqus.bodies import Bodies
from readers.abaqus.keywords import Block
from readers.abaqus.mesh import Mesh
from readers.abaqus.scopes import Scope
from readers.abaqus.surface_links import SurfaceLinks, freedom_range, kinematic_links
from readers.abaqus.surfaces import Surfaces
from readers.common.arrays import Floats, Ints, rows_of
from readers.forces import Unresolved
from readers.links import (
    ALL_FREEDOMS,
    FLEXIBLE,
    INTERPOLATED,
    RIGID,
    TRANSLATIONS,
    Links,
    all_links,
    equation_freedoms,
    in_global_axes,
    links,
    lone_links,
)

# The first node of these follows from the others. Of the rest, the others follow the last.
_INTERPOLATING = (
    *("LINEAR", "QUADRATIC", "BILINEAR", "CBIQUAD", "PLINEAR", "TLINEAR", "PBILINEAR"),
    *("TBILINEAR", "SSLINEAR", "SSBILINEAR", "SSFBILINEAR", "SLIDER"),
)
_MPC_TYPES = (
    *_INTERPOLATING,
    *("BEAM", "LINK", "PIN", "TIE", "ELBOW", "REVOLUTE", "UNIVERSAL", "VLOCAL", "CYCLSYM"),
    *("PLANE", "STRAIGHT", "MEANROT", "DIST"),
)
_MPC_FREEDOMS = {
    **dict.fromkeys(set(_INTERPOLATING) - {"SLIDER"}, TRANSLATIONS << INTERPOLATED),
    **dict.fromkeys(("BEAM", "TIE"), ALL_FREEDOMS),
    "PIN": TRANSLATIONS,
}
_RIGID_CONNECTORS = {
    **dict.fromkeys(("BEAM", "WELD"), ALL_FREEDOMS),
    **dict.fromkeys(("JOIN", "HINGE"), TRANSLATIONS),
    "LINK": 0,
}


def read_links(
    bodies: Bodies, surfaces: Surfaces, node_axes: tuple[Ints, Floats]
) -> tuple[Links, tuple[Unresolved, ...]]:
    """The links, and what contact and foundations press on the model."""
    mesh, on_surfaces = bodies.mesh, SurfaceLinks(bodies, surfaces)

    def to_global(nodes: Ints, vectors: Floats) -> Floats:
        axes = np.append(node_axes[1], np.eye(3)[None], axis=0)[rows_of(node_axes[0], nodes)]
        return np.einsum("ni,nij->nj", vectors, axes)

    found = list(_of_elements(mesh))
    for scope in mesh.scopes:
        found += on_surfaces.read(scope)
        for block in scope.each(*_READERS):
            read = all_links(*_READERS[block.keyword](bodies, scope, block))
            found.append(in_global_axes(read, to_global) if block.keyword == "EQUATION" else read)
    return all_links(*found), on_surfaces.pressing()


def _of_elements(mesh: Mesh) -> Iterator[Links]:
    is_rigid = np.array([kind.startswith(("R3D", "RB3D")) for kind in mesh.types])[mesh.type_of]
    tied = is_rigid * TRANSLATIONS
    for scope in mesh.scopes:
        for block in scope.each("CONNECTORSECTION"):
            kinds = [kind for line in block.lines()[:1] for kind in line]
            if kinds and kinds[0] in _RIGID_CONNECTORS and not block.name("BEHAVIOR"):
                is_rigid[scope.elements_of(block)] = True
                tied[scope.elements_of(block)] = _RIGID_CONNECTORS[kinds[0]]
    for rows, nodes in mesh.unread:
        is_lone = (nodes >= 0).sum(axis=1) == 1
        if not mesh.types[mesh.type_of[rows[0]]].startswith("DCOUP"):
            yield lone_links(nodes[is_lone].max(axis=1))  # it reaches the ground
        weight = np.where(is_rigid[rows], RIGID, FLEXIBLE)
        yield links(nodes[:, :1], nodes[:, 1:], weight[:, None], tied[rows, None])


def _nodes(scope: Scope, block: Block, *labels: str) -> Ints:
    return scope.named("node", [label for label in labels if label], block)[0]


def _rigid_body(bodies: Bodies, scope: Scope, block: Block) -> Iterator[Links]:
    nodes = _nodes(scope, block, *map(block.name, ("REFNODE", "NSET", "PINNSET", "TIENSET")))
    if block.name("ELSET"):
        rows = scope.elements_of(block)
        bodies.mesh.unknowns.add(block, ", ELSET", rows)  # their stresses are 0, whatever the load
        nodes = np.append(nodes, np.setdiff1d(bodies.mesh.nodes[rows], -1))
    # Without a REF NODE, CalculiX makes its own.
    reference = np.append(_nodes(scope, block, block.name("REFNODE")), nodes)[:1]
    others = np.setdiff1d(nodes, reference)
    pinned = np.isin(others, _nodes(scope, block, block.name("PINNSET")))
    yield links(reference, others, RIGID, np.where(pinned, TRANSLATIONS, ALL_FREEDOMS))
    if block.name("ANALYTICALSURFACE") or not len(others):
        yield lone_links(reference)


def _kinematic_coupling(bodies: Bodies, scope: Scope, block: Block) -> Iterator[Links]:
    reference = _nodes(scope, block, block.required("REFNODE"))[:1]
    lines = [line for line in block.lines() if line[0]]
    nodes, source = scope.named("node", [line[0] for line in lines], block)
    tied = np.zeros(len(bodies.mesh.points), int)
    np.bitwise_or.at(
        tied, nodes, np.array([freedom_range(block, *line[1:3]) for line in lines], int)[source]
    )
    nodes = np.setdiff1d(nodes, reference)
    yield kinematic_links(
        bodies.mesh, scope, block, links(reference[:, None], nodes, RIGID, tied[nodes])
    )


def _distributing_coupling(bodies: Bodies, scope: Scope, block: Block) -> Iterator[Links]:
    lines = [[*line, ""] for line in block.lines()]
    nodes, source = scope.named("node", [line[0] for line in lines], block)
    weights: Floats = np.array([block.number(line[1]) for line in lines])[source]
    references = bodies.mesh.nodes[scope.elements_of(block), :1]
    yield links(references, nodes, np.where(weights > 0, weights, FLEXIBLE))


def _mpc(bodies: Bodies, scope: Scope, block: Block) -> Iterator[Links]:
    """A line that starts with no type continues the one before."""
    groups: list[list[str]] = []
    for line in block.lines():
        kind = "".join(line[0].split())
        if kind in _MPC_TYPES or not groups:
            if kind not in _MPC_TYPES:
                bodies.mesh.unknowns.add(block, f" of type {kind[:60]}")
            groups.append([kind, *line[1:]])
        else:
            groups[-1] += line
    yield _joined(
        bodies,
        scope,
        block,
        [
            [
                label
                for label in (labels if kind in _INTERPOLATING else labels[::-1])
                if label.strip("0")
            ]
            for kind, *labels in groups
        ],
        np.array([_MPC_FREEDOMS.get(kind, 0) for kind, *_ in groups], int),
    )


def _equation(bodies: Bodies, scope: Scope, block: Block) -> Iterator[Links]:
    groups: list[list[str]] = []
    counts: list[float] = []
    terms: list[tuple[int, int, float, float]] = []  # equation, label, freedom from 1, factor
    labels: dict[str, int] = {}
    for line in block.lines():
        if counts and len(groups[-1]) < counts[-1]:
            groups[-1] += line[::3]
            for at in range(0, len(line), 3):
                freedom, factor = map(block.number, [*line, "", ""][at + 1 : at + 3])
                label = labels.setdefault(line[at], len(labels))
                terms.append((len(groups) - 1, label, freedom, factor))
        elif len(line) > 1:
            block.refuse("has more terms than its count. Correct the count.", line[0])
        else:
            groups.append([])
            counts.append(block.number(line[0]))
    if [*map(len, groups)] != counts:
        block.refuse("has another number of terms than its count. Correct the count.")
    table, tied = np.array(terms).reshape(-1, 4), np.zeros(len(groups), int)
    equation, node, component = table[:, :3].clip(0, 2**31).astype(int).T
    tied[equation] = equation_freedoms(equation, node, component - 1, table[:, 3])
    # One node follows another, or it stands for the mean of several.
    yield _joined(
        bodies, scope, block, [own[::-1] if len(own) == 2 else own for own in groups], tied
    )


def _joined(
    bodies: Bodies, scope: Scope, block: Block, groups: list[list[str]], tied: Ints
) -> Links:
    """Each group's nodes and sets with one of them. Sets pair in order.

    That is the smallest, then one that stands free and so may carry a load, then the first.
    """
    labels = [label for group in groups for label in group]
    group = np.repeat(np.arange(len(groups)), [len(each) for each in groups])
    nodes, source = scope.named("node", labels, block)
    order = np.argsort(source, kind="stable")
    nodes, source = nodes[order], source[order]
    sizes = np.bincount(source, minlength=len(labels))
    starts = np.cumsum(sizes) - sizes
    meshed = np.bincount(source, bodies.on_structure[nodes], len(labels)) > 0
    by_size = np.lexsort((meshed, np.where(sizes > 0, sizes, np.inf), group))
    leader = by_size[np.searchsorted(group, group)][source]
    place = np.minimum(np.arange(len(nodes)) - starts[source], sizes[leader] - 1)
    reference = nodes[starts[leader] + place]
    paired = reference != nodes
    alone = np.setdiff1d(nodes, np.append(reference[paired], nodes[paired]))
    return all_links(
        links(reference[paired], nodes[paired], RIGID, tied[group[source[paired]]]),
        lone_links(alone),
    )


_READERS = {
    "RIGIDBODY": _rigid_body,
    "KINEMATICCOUPLING": _kinematic_coupling,
    "DISTRIBUTINGCOUPLING": _distributing_coupling,
    "MPC": _mpc,
    "EQUATION": _equation,
}
