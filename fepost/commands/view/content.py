"""All that a view shows for its settings, in a window or in a notebook. Rows are elements."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from fepost.commands.view import captions
from fepost.commands.view.fields import Fields
from fepost.commands.view.layers import Layer, layer_of
from fepost.commands.view.parts import ARROW, FINDING, RECTANGLE, Parts
from fepost.commands.view.settings import Settings
from fepost.common.text_codes import tally
from fepost.writers import colours
from readers.common.arrays import Bools, Floats

_LONGEST_LABEL = 44  # letters


@dataclass(frozen=True, eq=False)
class Tag:
    place: Floats
    name: str
    value: str
    colour: str


class Content:
    """What is not `solid` but `faint` is drawn as a frame."""

    def __init__(
        self, fields: Fields, parts: Parts, now: Settings, before: "Content | None" = None
    ) -> None:
        self.fields, self.parts, self.settings = fields, parts, now
        if before and before.settings.drawn == now.drawn:
            self.layer: Layer = before.layer
        else:
            self.layer = layer_of(fields, now.field, now.load_case, only_failures=now.failures)
        self._failures = fields.failures(now.load_case)
        present = ~parts.top if now.hide_top else np.ones(len(fields.panel), bool)
        # Without load types, a stress above the yield check's allowable is not in the verdict.
        too_high = self.layer.paint.has(*colours.FAILING) & self.layer.by_element
        self.solid = present & (self._failures.failed | too_high | (not now.failures))
        self.faint = present & ~self.solid
        self.shown = self.solid & parts.within(now.clip, partly=True)
        self.marked_panels = (self.layer.diamond >= 0) & self.solid[parts.anchors]
        self.heading = captions.heading(fields, now, self.layer, self.shown)
        self.tags = [] if now.recognition else list(islice(self._tags(), now.labels))

    def part_of(self, row: int | None) -> Bools:
        """The whole panel of this element, or the element alone."""
        panel = self.fields.panel
        if row is not None and panel[row] >= 0:
            return panel == panel[row]
        return np.arange(len(panel)) == (-1 if row is None else row)

    def swatches(self) -> list[tuple[str, str]]:
        paint, structure = self.layer.paint, self.fields.run.structure
        used = np.append(paint.band[self.shown], self.layer.diamond[self.marked_panels])
        found = paint.used_swatches(used)
        if self.settings.recognition:
            found.append((ARROW, "→the panel's x, along a"))
            if (structure.panels.shape != "regular").any():
                found.append((RECTANGLE, "▭equivalent rectangle"))
            if len(structure.findings.kind):
                found.append((FINDING, "●a finding; see findings.csv"))
        return found

    def _tags(self) -> Iterator[Tag]:
        """The worst, then one for each failure that the field has no figure for, then the next."""
        layer, causes = self.layer, self._failures.causes
        inside = self.solid & self.parts.within(self.settings.clip)
        otherwise = inside & layer.paint.has(colours.FAILS_OTHERWISE)
        ranked = inside & ~np.isnan(layer.rank) & ~(otherwise & self.settings.failures)
        rank = np.where(ranked, layer.rank, -1.0)

        def worst() -> Iterator[Tag]:
            while rank.max(initial=-1) >= 0:
                part = self.part_of(int(rank.argmax()))
                row = self._middle(part & (rank == rank.max()))
                rank[part] = -1
                yield self._tag(row, layer.text(layer.label[row]))

        yield from islice(worst(), 1)
        rows = np.flatnonzero(otherwise & layer.as_verdict)
        for text, _, first in tally(causes[rows]):
            cut = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
            yield self._tag(self._middle(self.part_of(rows[first]) & otherwise), cut)
        yield from worst()

    def _middle(self, elements: Bools) -> int:
        rows = np.flatnonzero(elements)
        centres = self.parts.centres[rows]
        return int(rows[np.linalg.norm(centres - centres.mean(axis=0), axis=1).argmin()])

    def _tag(self, row: int, value: str) -> Tag:
        paint, panel = self.layer.paint, self.fields.panel[row]
        element = f"element {self.fields.run.model.element_ids[row]}"
        name = element if self.layer.by_element or panel < 0 else f"panel {panel + 1}"
        return Tag(self.parts.centres[row], name, value, paint.palette[paint.band[row]])
