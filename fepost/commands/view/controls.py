"""The keys and the mouse of the window."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from fepost.commands.view import camera
from fepost.commands.view.cards import Card
from fepost.commands.view.fields import follows_load_case
from fepost.commands.view.picture import save_png, snapshot
from fepost.commands.view.scene import Scene
from fepost.commands.view.settings import CAMERAS, Slab
from readers.common.errors import InputError

Choice = TypeVar("Choice")
HELP = [
    ("↑ ↓", "field"),
    ("← →", "load case"),
    ("F", "only failures"),
    ("T", "hide the top plate"),
    ("X Y Z", "clip: one half, the other, off"),
    ("+ −", "move the clipping plane"),
    ("R", "recognition: models, roles, off"),
    ("L", "labels"),
    ("V", "next camera"),
    ("Home", "fit the model"),
    ("S", "save a picture"),
    ("H", "hide or show this help"),
    ("Q", "quit"),
    ("Click", "a panel's numbers; Esc closes"),
    ("Drag", "turn; with Shift, pan"),
    ("Wheel", "zoom"),
]
_CLIP_STEPS = 40
_ZOOM = 1.2
_CLICK = 4  # pixels that the mouse may move in a click


class Controls:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._pressed = scene, (0, 0)
        self._labels = scene.settings.labels or 5
        self._field_before = "eta" if scene.fields.run.cases else "model"
        points = scene.parts.corners(())
        self._low, self._high = points.min(axis=0), points.max(axis=0)
        self._keys = self._bindings()
        plotter = scene.plotter
        plotter.enable_terrain_style(mouse_wheel_zooms=False, shift_pans=True)
        interactor = plotter.iren.interactor
        # VTK's and PyVista's own keys would switch to wireframe, stereo and more.
        plotter.iren.clear_key_event_callbacks()
        interactor.RemoveObservers("CharEvent")
        interactor.AddObserver("KeyPressEvent", lambda *_: self._key(interactor.GetKeySym()))
        style = plotter.iren.style
        style.AddObserver("LeftButtonPressEvent", lambda *_: self._press())
        style.AddObserver("LeftButtonReleaseEvent", lambda *_: self._release())
        style.AddObserver("MouseWheelForwardEvent", lambda *_: self._zoom(_ZOOM))
        style.AddObserver("MouseWheelBackwardEvent", lambda *_: self._zoom(1 / _ZOOM))
        self._say()

    def _bindings(self) -> dict[str, Callable[[], None]]:
        scene = self._scene
        return {
            "down": partial(self._next_field, 1),
            "up": partial(self._next_field, -1),
            "right": partial(self._next_case, 1),
            "left": partial(self._next_case, -1),
            "f": self._toggle_failures,
            "t": lambda: scene.change(hide_top=not scene.settings.hide_top),
            **{name: partial(self._next_clip, axis) for axis, name in enumerate("xyz")},
            **dict.fromkeys(("plus", "equal", "kp_add", "prior"), partial(self._move_clip, 1)),
            **dict.fromkeys(("minus", "kp_subtract", "next"), partial(self._move_clip, -1)),
            "r": self._next_recognition,
            "l": lambda: scene.change(labels=0 if scene.settings.labels else self._labels),
            "v": lambda: scene.change(camera=_after(scene.settings.camera, list(CAMERAS), 1)),
            "home": lambda: scene.change(camera=scene.settings.camera),
            "s": self._save,
            "h": lambda: self._say(shown=not scene.help),
            "escape": lambda: scene.change(selected=None),
            "q": scene.plotter.iren.terminate_app,
        }

    def _key(self, symbol: str | None) -> None:
        try:
            self._keys.get((symbol or "").lower(), lambda: None)()
        except InputError as error:  # such as a new run in the same folder
            self._say(str(error))

    def _say(self, *notes: str, shown: bool = True) -> None:
        self._scene.help = Card("Keys", HELP, notes=notes) if shown else None
        self._scene.lay_out()
        self._scene.plotter.render()

    def _next_field(self, step: int) -> None:
        scene = self._scene
        field = _after(scene.settings.field, scene.fields.names(), step)
        load_case = scene.settings.load_case if follows_load_case(field) else None
        scene.change(field=field, load_case=load_case)

    def _next_case(self, step: int) -> None:
        scene = self._scene
        if follows_load_case(scene.settings.field):
            cases: list[Any] = [None, *(case.id for case in scene.fields.run.cases)]
            scene.change(load_case=_after(scene.settings.load_case, cases, step))

    def _toggle_failures(self) -> None:
        if self._scene.fields.run.cases:
            self._scene.change(failures=not self._scene.settings.failures)

    def _next_recognition(self) -> None:
        """Models, roles, then the field of before."""
        settings = self._scene.settings
        if not settings.recognition:
            self._field_before = settings.field
        done = settings.recognition and settings.field != "model"
        field = self._field_before if done else "role" if settings.recognition else "model"
        load_case = settings.load_case if follows_load_case(field) else None
        self._scene.change(recognition=not done, field=field, load_case=load_case)

    def _next_clip(self, axis: int) -> None:
        clip = self._scene.settings.clip
        others = tuple(slab for slab in clip if slab.axis != axis)
        now = next((slab for slab in clip if slab.axis == axis), None)
        if now is None:
            middle = round((self._low[axis] + self._high[axis]) / 2)
            others += (Slab(axis, middle, np.inf),)
        elif now.high == np.inf:
            others += (Slab(axis, -np.inf, now.low),)
        self._scene.change(clip=others)

    def _move_clip(self, sign: int) -> None:
        """Moves the plane that was set last, and keeps it within the model."""
        if not self._scene.settings.clip:
            return
        *others, slab = self._scene.settings.clip
        low, high = self._low[slab.axis], self._high[slab.axis]
        ends = [end for end in (slab.low, slab.high) if np.isfinite(end)]
        step = float(np.clip(sign * (high - low) / _CLIP_STEPS, low - ends[-1], high - ends[0]))
        self._scene.change(clip=(*others, Slab(slab.axis, slab.low + step, slab.high + step)))

    def _zoom(self, factor: float) -> None:
        plotter = self._scene.plotter
        (x, y), size = plotter.iren.get_event_position(), plotter.render_window.GetSize()
        camera.zoom(plotter.camera, factor, (x, size[1] - y), size)
        plotter.render()

    def _press(self) -> None:
        self._pressed = self._scene.plotter.iren.get_event_position()

    def _release(self) -> None:
        position = self._scene.plotter.iren.get_event_position()
        if np.abs(np.subtract(position, self._pressed)).max() <= _CLICK:
            self._scene.change(selected=self._scene.body.pick(*position))

    def _save(self) -> None:
        scene = self._scene
        source = scene.fields.run.source
        folder = source.parent if isinstance(source, Path) else Path.cwd()
        path = next(p for n in count(1) if not (p := folder / f"view-{n}.png").exists())
        self._say(shown=False)
        save_png(snapshot(scene.plotter), path)
        self._say(f"Saved as {path.name} in {folder}")


def _after(now: Choice, choices: Sequence[Choice], step: int) -> Choice:
    return choices[(choices.index(now) + step) % len(choices)]
