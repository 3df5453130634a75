"""The figures of the model itself: its thicknesses and its supports."""

import numpy as np

from fepost.commands.report.canvas import Canvas, Symbols
from fepost.commands.report.figures import Figure, Sides
from fepost.commands.report.scantlings import beam_thickness
from fepost.commands.view import scales
from fepost.commands.view.scales import Paint
from fepost.store import Run
from fepost.store.records import Supports
from fepost.writers import colours
from fepost.writers.screen_text import counted
from readers.common.arrays import Ints

OLD_RUN = "The fepost that made this run did not store {}. Run `fepost check` again."
_ALONG = 0.9999  # cosine within which a direction is that of an axis
_DIRECTIONS = ("x", "y", "z", "the vertical", "a skew axis")
_SPRING = 1 << 2 * len(_DIRECTIONS)  # after a bit for each translation and each rotation
_APART = 9  # pixels between the symbols of supports
_FILLS = ("#0072b2", "#009e73", "#7b3294", "#f0e442", "#56b4e9", "#cc79a7", "#ffffff", "#10161d")


def thickness_figures(run: Run, sides: Sides) -> list[Figure]:
    paint = scales.thicknesses(np.append(run.model.shells.thickness, beam_thickness(run)))
    every = np.arange(len(paint.band))
    across = sides.centres(every) @ np.cross(*sides.mesh.axes[::-1])
    parts = {
        "Without the plating": run.structure.elements.role != "plating",
        "With the near half cut away": across > (across.min() + across.max()) / 2,
    }
    inside = [sides.part(title, paint, kept) for title, kept in parts.items() if kept.any()]
    caption = "A beam is drawn as its web or flat, in the colour of that thickness."
    return [
        Figure("Net thickness", caption, sides.pair(paint), paint),
        Figure("Net thickness, inside", "", inside, paint),
    ]


def support_figure(run: Run, sides: Sides) -> Figure:
    title, supports = "Supports", run.supports
    if supports is None:
        return Figure(title, OLD_RUN.format("the supports"))
    if len(supports.node) == 0:
        return Figure(title, "The model's files give no support that holds in every load case.")
    nodes, held = _held(run, supports)
    kinds, kind, counts = np.unique(held, return_inverse=True, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    texts = [f"{_words(kinds[at])}: {counted(counts[at], 'nodes')}" for at in order]
    if len(texts) > len(_FILLS):
        rest = counts[order[len(_FILLS) - 1 :]].sum()
        texts[len(_FILLS) - 1 :] = [f"held otherwise: {counted(rest, 'nodes')}"]
    rank = np.minimum(np.argsort(order)[kind], len(texts) - 1)

    def dots(canvas: Canvas, _: Ints) -> list[Symbols]:
        """The commonest first, so that they hide none of the rare."""
        places = canvas.project(run.model.points[nodes])[:, :2]
        symbols = []
        for at, fill in enumerate(_FILLS[: len(texts)]):
            own = places[rank == at]
            own = own[np.unique(own // _APART, axis=0, return_index=True)[1]]
            size = 7 if len(own) > 30 else 12
            ring = f"m-{size} 0a{size} {size} 0 1 0 {2 * size} 0a{size} {size} 0 1 0 -{2 * size} 0"
            symbols.append(Symbols("".join(f"M{x:.0f} {y:.0f}{ring}" for x, y in own), fill))
        return symbols

    plain = Paint(np.zeros(len(sides.mesh.faces), int), None, ((colours.NO_PANEL, ""),))
    caption = (
        "The nodes that are held in every load case, also where they lie behind the structure. "
        "Directions are the model's axes."
    )
    legend = Paint(rank, None, tuple(zip(_FILLS, texts, strict=False)))
    return Figure(title, caption, sides.pair(plain, overlay=dots), legend)


def _held(run: Run, supports: Supports) -> tuple[Ints, Ints]:
    """The supported nodes, and for each the bits of what is held there."""
    along = np.abs(supports.direction @ np.vstack([np.eye(3), run.summary["up"]]).T) > _ALONG
    direction = np.where(along.any(axis=1), along.argmax(axis=1), len(_DIRECTIONS) - 1)
    bits = 1 << (direction + len(_DIRECTIONS) * supports.is_rotation)
    nodes, at = np.unique(supports.node, return_inverse=True)
    held = np.zeros(len(nodes), int)
    np.bitwise_or.at(held, at, np.where(supports.is_spring, _SPRING, bits))
    return nodes, held


def _words(held: int) -> str:
    parts = []
    for word, first in (("held along", 0), ("held about", len(_DIRECTIONS))):
        if names := [name for at, name in enumerate(_DIRECTIONS, first) if held >> at & 1]:
            parts.append(f"{word} {', '.join(names)}")
    return "; ".join([*parts, *["on a spring"] * bool(held & _SPRING)])
