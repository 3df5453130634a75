"""A run on a plotter: keeps the model, the captions and the labels in step with the settings."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyvista
from PIL import Image

from fepost.commands.view import camera, drawing
from fepost.commands.view.body import Body
from fepost.commands.view.cards import Card, card
from fepost.commands.view.content import Content
from fepost.commands.view.drawing import CARD_WIDTH, MARGIN
from fepost.commands.view.overlay import Box, Overlay, draw_tags, draw_triad

_PAGE = (1400, 875)  # points; a larger picture has the same layout, enlarged
_SMALLEST_SCALE = 0.75
_NOTICE_WIDTH = 640
_LABELS, _CAPTIONS = range(2)


class Scene:
    """`fine` is the number of pixels rendered across each pixel of the final picture."""

    def __init__(self, plotter: pyvista.Plotter, start: Content, fine: int = 1) -> None:
        self.plotter, self.fields, self.parts = plotter, start.fields, start.parts
        self.help: Card | None = None
        self.fine = fine
        self._laid_out_for: tuple[int, ...] = ()
        breadths = self.fields.run.structure.rectangles.b
        self._breadth = float(np.median(breadths[breadths > 0])) if (breadths > 0).any() else 1e3
        plotter.set_background("white")
        plotter.enable_parallel_projection()
        self.body = Body(plotter, self.parts)
        self._overlay = Overlay(plotter, self._follow_camera)
        plotter.renderer.AddObserver("StartEvent", lambda *_: self._before_frame())
        self._show(start, anew=True)

    def change(self, **changes: Any) -> None:
        now = replace(self.settings, **changes)
        content = Content(self.fields, self.parts, now, self.content)  # this may be refused
        self._show(content, anew=now.drawn != self.settings.drawn)
        if "camera" in changes:
            self.aim()
        self.plotter.render()

    def aim(self) -> None:
        towards = self.parts.frame.towards_camera(self.settings.camera)
        camera.aim(self.plotter.camera, towards, self.parts.frame.up)
        left, top, right, bottom = self._room
        room = (left + MARGIN, top + 20, right - MARGIN, bottom - 10)
        camera.fit(self.plotter.camera, self.parts.corners(self.settings.clip), self._size, room)
        self.plotter.renderer.reset_camera_clipping_range()
        self.plotter.camera_set = True

    def _show(self, content: Content, *, anew: bool) -> None:
        now = content.settings
        self.card = None if now.selected is None else card(self.fields, now, now.selected)
        self.content, self.settings = content, now
        if anew:
            self.body.draw(content)
        self.body.clip(now.clip, content.solid)
        self.body.select(content.part_of(now.selected))
        self.lay_out()

    def lay_out(self) -> None:
        """Draw the captions for the size that the window has now."""
        self._laid_out_for = width, height = tuple(self.plotter.render_window.GetSize())
        fitting = min(width / _PAGE[0], height / _PAGE[1])
        self._scale = scale = max(fitting, _SMALLEST_SCALE * self.fine)
        self._size = (width / scale, height / scale)
        heading, bar = self.content.heading, self.content.layer.paint.bar
        head = drawing.draw_heading(heading, self._size[0], scale)
        legend = drawing.draw_legend(bar, self.content.swatches(), self._size[0], scale)
        images = [(head, (0.0, 0.0)), (legend, (0.0, height - legend.height))]
        left, right = 0.0, self._size[0]
        if self.help:
            images.append((drawing.draw_card(self.help, scale), (MARGIN * scale, head.height)))
            left += MARGIN + CARD_WIDTH
        if self.card:
            right -= MARGIN + CARD_WIDTH
            images.append((drawing.draw_card(self.card, scale), (right * scale, head.height)))
        self._room: Box = (left, head.height / scale, right, (height - legend.height) / scale)
        if heading.notice:
            box = drawing.draw_notice(
                heading.notice, min(max(right - left, 200), _NOTICE_WIDTH), scale
            )
            images.append(
                (box, (((left + right) * scale - box.width) / 2, (height - box.height) / 2))
            )
        self._overlay.put("captions", images, _CAPTIONS)

    def _before_frame(self) -> None:
        if self._laid_out_for != tuple(self.plotter.render_window.GetSize()):
            self.lay_out()
        per_point = 2 * self.plotter.camera.parallel_scale / self._size[1]
        self.body.actors.weigh_lines(self._scale, self._breadth / per_point)

    def _follow_camera(self) -> None:
        view, scale = self.plotter.camera, self._scale
        places = np.array([tag.place for tag in self.content.tags]).reshape(-1, 3)
        spots = camera.on_screen(view, places, self._size)
        anchors, seen = [(x, y) for x, y, _ in spots], [self._is_seen(*spot) for spot in spots]
        images: list[tuple[Image.Image, drawing.Point]]
        images = draw_tags(self.content.tags, anchors, seen, self._room, scale)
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
