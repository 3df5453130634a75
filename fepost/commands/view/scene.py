"""A run on a plotter: keeps the model, the captions and the labels in step with the settings."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyvista
from PIL import Image

from fepost.commands.view import body, camera, captions, drawing
from fepost.commands.view.captions import Card
from fepost.commands.view.drawing import CARD_WIDTH, MARGIN
from fepost.commands.view.fields import Fields
from fepost.commands.view.frame import Frame
from fepost.commands.view.layers import layer_of
from fepost.commands.view.overlay import Box, Overlay, Tag, draw_tags, draw_triad
from fepost.commands.view.settings import Settings
from readers.common.arrays import Bools

_PAGE = (1400, 875)  # points; a larger picture has the same layout, enlarged
_SMALLEST_SCALE = 0.75
_LABELS, _CAPTIONS = range(2)


class Scene:
    """`fine` is the number of pixels rendered across each pixel of the final picture."""

    def __init__(
        self, plotter: pyvista.Plotter, fields: Fields, frame: Frame, start: Settings, fine: int = 1
    ) -> None:
        self.plotter, self.fields, self.frame, self.settings = plotter, fields, frame, start
        self.help: Card | None = None
        self.tags: list[Tag] = []
        self.fine = fine
        self._laid_out_for: tuple[int, ...] = ()
        breadths = fields.run.structure.rectangles.b
        self._breadth = float(np.median(breadths[breadths > 0])) if (breadths > 0).any() else 1e3
        plotter.set_background("white")
        plotter.enable_parallel_projection()
        self.body = body.Body(plotter, fields.run, frame)
        self._overlay = Overlay(plotter, self._follow_camera)
        plotter.renderer.AddObserver("StartEvent", lambda *_: self._before_frame())
        self._show(start, None)

    def change(self, **changes: Any) -> None:
        self._show(replace(self.settings, **changes), self.settings)
        if "camera" in changes:
            self.aim()
        self.plotter.render()

    def aim(self) -> None:
        towards = self.frame.towards_camera(self.settings.camera)
        camera.aim(self.plotter.camera, towards, self.frame.up)
        left, top, right, bottom = self._room
        room = (left + MARGIN, top + 20, right - MARGIN, bottom - 10)
        camera.fit(self.plotter.camera, self.body.corners(self.settings.clip), self._size, room)
        self.plotter.renderer.reset_camera_clipping_range()
        self.plotter.camera_set = True

    def _show(self, now: Settings, before: Settings | None) -> None:
        drawn = ("field", "load_case", "failures", "hide_top", "recognition")
        if before is None or any(getattr(before, name) != getattr(now, name) for name in drawn):
            self.layer = layer_of(self.fields, now.field, now.load_case)
            present = ~self.body.top if now.hide_top else np.ones(len(self.fields.panel), bool)
            wanted = self.layer.failed | self.layer.violates | (not now.failures)
            self.solid = present & wanted
            self.body.draw(self.layer, now, present, self.solid)
        self.settings = now  # only here, since reading the layer may be refused
        self.body.clip(now.clip, self.solid)
        self.body.select(self._part_of(now.selected))
        shown = self.solid & self.body.within(now.clip, partly=True)
        self.heading = captions.heading(self.fields, now, self.layer, shown)
        self.card = None if now.selected is None else captions.card(self.fields, now, now.selected)
        self.tags = [] if now.recognition else self._worst(self.solid & self.body.within(now.clip))
        self.lay_out()

    def _part_of(self, row: int | None) -> Bools:
        """The whole panel of this element, or the element alone."""
        panel = self.fields.panel
        if row is not None and panel[row] >= 0:
            return panel == panel[row]
        return np.arange(len(panel)) == (-1 if row is None else row)

    def _worst(self, shown: Bools) -> list[Tag]:
        layer, model = self.layer, self.fields.run.model
        rank = np.where(shown & ~np.isnan(layer.rank), layer.rank, -1.0)
        ids = model.element_ids
        tags: list[Tag] = []
        while len(tags) < self.settings.labels and rank.max(initial=-1) >= 0:
            part = self._part_of(int(rank.argmax()))
            rows = np.flatnonzero(part & (rank == rank.max()))
            centres = self.body.centres[rows]
            row = rows[np.linalg.norm(centres - centres.mean(axis=0), axis=1).argmin()]
            panel = self.fields.panel[row]
            name = f"element {ids[row]}" if layer.by_element or panel < 0 else f"panel {panel + 1}"
            value = layer.text(layer.label[row])
            colour = layer.paint.palette[layer.paint.band[row]]
            tags.append(Tag(self.body.centres[row], name, value, colour))
            rank[part] = -1
        return tags

    def swatches(self) -> list[tuple[str, str]]:
        found, structure = self.layer.paint.used_swatches(), self.fields.run.structure
        if self.layer.violates.any():
            found.append((body.VIOLATION, "◆fails another requirement, such as slenderness"))
        if self.settings.recognition:
            found.append((body.ARROW, "→the panel's x, along a"))
            if (structure.panels.shape != "regular").any():
                found.append((body.RECTANGLE, "▭equivalent rectangle"))
            if len(structure.findings.kind):
                found.append((body.FINDING, "●a finding; see findings.csv"))
        return found

    def lay_out(self) -> None:
        """Draw the captions for the size that the window has now."""
        self._laid_out_for = width, height = tuple(self.plotter.render_window.GetSize())
        fitting = min(width / _PAGE[0], height / _PAGE[1])
        self._scale = scale = max(fitting, _SMALLEST_SCALE * self.fine)
        self._size = (width / scale, height / scale)
        head = drawing.draw_heading(self.heading, self._size[0], scale)
        legend = drawing.draw_legend(self.layer.paint.bar, self.swatches(), self._size[0], scale)
        images = [(head, (0.0, 0.0)), (legend, (0.0, height - legend.height))]
        left, right = 0.0, self._size[0]
        if self.help:
            images.append((drawing.draw_card(self.help, scale), (MARGIN * scale, head.height)))
            left += MARGIN + CARD_WIDTH
        if self.card:
            right -= MARGIN + CARD_WIDTH
            images.append((drawing.draw_card(self.card, scale), (right * scale, head.height)))
        self._room: Box = (left, head.height / scale, right, (height - legend.height) / scale)
        self._overlay.put("captions", images, _CAPTIONS)

    def _before_frame(self) -> None:
        if self._laid_out_for != tuple(self.plotter.render_window.GetSize()):
            self.lay_out()
        per_point = 2 * self.plotter.camera.parallel_scale / self._size[1]
        self.body.actors.weigh_lines(self._scale, self._breadth / per_point)

    def _follow_camera(self) -> None:
        view, scale = self.plotter.camera, self._scale
        places = np.array([tag.place for tag in self.tags]).reshape(-1, 3)
        spots = camera.on_screen(view, places, self._size)
        anchors, seen = [(x, y) for x, y, _ in spots], [self._is_seen(*spot) for spot in spots]
        images: list[tuple[Image.Image, drawing.Point]]
        images = draw_tags(self.tags, anchors, seen, self._room, scale)
        triad = draw_triad(*camera.screen_axes(view)[:2], scale)
        images.insert(0, (triad, (8 * scale, self._room[3] * scale - triad.height)))
        self._overlay.put("labels", images, _LABELS)

    def _is_seen(self, x: float, y: float, distance: float) -> bool:
        """By the depth buffer, which is linear for a camera without perspective."""
        if not (0 <= x < self._size[0] and 0 < y <= self._size[1]):
            return False
        view = self.plotter.camera
        near, far = view.clipping_range
        depth = self.plotter.renderer.GetZ(
            int(x * self._scale), int((self._size[1] - y) * self._scale)
        )
        slack = 4 * 2 * view.parallel_scale / self._size[1]
        return bool(near + depth * (far - near) > distance - slack)
