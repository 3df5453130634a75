"""`fepost view` and `Result.plot`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from fepost.commands.view import opengl
from fepost.commands.view.settings import CAMERAS, Settings, one_of, read_clip, read_size
from fepost.common.arguments import AnyPath, as_whole
from fepost.store import Run
from readers.common.errors import InputError
from readers.common.threads import workers

if TYPE_CHECKING:
    from PIL.Image import Image

    from fepost.commands.view.content import Content
    from fepost.commands.view.fields import Fields
    from fepost.commands.view.scene import Scene

_LARGEST_RENDER = 4096  # pixels; a picture is rendered twice as fine up to this, and reduced
_MOST_LABELS = 50
_UP = ("x", "y", "z", "-x", "-y", "-z")


class Viewable:
    """Gives `Result` its `plot`, whose arguments are the options of `fepost view`."""

    _run: Run

    def plot(
        self,
        field: str | None = None,
        *,
        load_case: int | None = None,
        failures: bool = False,
        hide_top: bool = False,
        clip: str | Sequence[str] = (),
        recognition: bool = False,
        labels: int = 5,
        panel: int | None = None,
        element: int | None = None,
        camera: str = "above",
        up: str | None = None,
        size: str | Sequence[int] = (1600, 1000),
        screenshot: AnyPath | None = None,
    ) -> "Image | None":
        """The 3D view in a window; with `screenshot`, as a picture. In a notebook it returns a
        picture that the cell shows as a model to turn and click."""
        run = self._run
        if screenshot is not None and Path(screenshot).suffix.lower() != ".png":
            raise InputError(f"--screenshot {screenshot}: give a name that ends in .png.")
        if not 0 <= labels <= _MOST_LABELS:
            raise InputError(f"--labels {labels}: give a number from 0 to {_MOST_LABELS}.")
        if failures or load_case is not None:
            run.require_checked()
        recognition = recognition or not (run.cases or field)
        settings = Settings(
            field or ("model" if recognition else "eta"),
            load_case,
            failures,
            hide_top,
            read_clip(clip),
            recognition,
            labels,
            _selected(run, as_whole(panel, "panel"), as_whole(element, "element")),
            one_of(camera, list(CAMERAS), "--camera"),
        )
        up = None if up is None else one_of(str(up).removeprefix("+"), _UP, "--up")
        pixels = read_size(size)
        if screenshot is not None:
            from fepost.commands.view.picture import save_png  # a check loads no graphics

            image = _picture(partial(content_of, run, settings, up), pixels)
            save_png(image, Path(screenshot))
            return image
        if _in_notebook():
            from fepost.commands.view.notebook import LiveImage, page_of

            content = content_of(run, settings, up)
            still = partial(_picture, lambda: content, pixels)
            return LiveImage(page_of(content), pixels, still)
        with opened_scene(partial(content_of, run, settings, up), pixels, window=True) as scene:
            from fepost.commands.view.controls import Controls

            Controls(scene)
            scene.aim()
            scene.plotter.show(title=f"fepost view {run} (H for help)")
        return None


def content_of(run: Run, settings: Settings, up: str | None = None) -> "Content":
    from fepost.commands.view.content import Content
    from fepost.commands.view.fields import Fields
    from fepost.commands.view.frame import find_frame
    from fepost.commands.view.parts import Parts

    fields = Fields(run)
    settings = _checked(fields, settings)
    deflection = run.summary.get("s21", {}).get("deflection") or {}
    checked = run.summary.get("up", deflection.get("vertical"))  # format version 1 has no "up"
    frame = find_frame(run.model, run.structure, up, checked)
    return Content(fields, Parts(run, frame), settings)


def _picture(content: Callable[[], "Content"], size: tuple[int, int]) -> "Image":
    from fepost.commands.view.picture import snapshot

    with opened_scene(content, size, window=False) as scene:
        scene.aim()
        image = snapshot(scene.plotter).reduce(scene.fine)
    image.info["notice"] = scene.content.heading.notice
    return image


@contextmanager
def opened_scene(
    content: Callable[[], "Content"], size: tuple[int, int], *, window: bool
) -> Iterator["Scene"]:
    if window:
        opengl.require_display()
    with workers() as start:  # the child tries OpenGL while this process loads VTK
        probe = start(lambda: opengl.working_backend(window=window))
        import pyvista

        from fepost.commands.view.scene import Scene

        first = content()
    fine = 1 if window or 2 * max(size) > _LARGEST_RENDER else 2
    theme = pyvista.themes.Theme()  # not the user's, which could change colours and edges
    theme.multi_samples = 8 if fine == 1 else 0
    with opengl.backend(probe.result()):
        plotter = pyvista.Plotter(
            off_screen=not window,
            notebook=False,
            window_size=[fine * side for side in size],
            lighting="none",
            theme=theme,
        )
    try:
        yield Scene(plotter, first, fine)
    finally:
        plotter.close()


def _checked(fields: "Fields", settings: Settings) -> Settings:
    """With the field by its own name; refuses what the run cannot show."""
    from fepost.commands.view.fields import follows_load_case

    field, model = fields.resolve(settings.field), fields.run.model
    fields.table(settings.load_case)
    if settings.load_case is not None and not follows_load_case(field):
        raise InputError(f"--field {field} is kept for all load cases together. Drop --load-case.")
    if field == "deflection" and np.isnan(fields.of_elements(field, settings.load_case)).all():
        raise InputError(
            f"{fields.run}: it holds no displacements"
            + f" of load case {settings.load_case}" * (settings.load_case is not None)
            + ". Ask the solver for them, and run `fepost check` again: results of format "
            "version 1 hold only the largest under weather pressure."
        )
    for slab in settings.clip:
        along = model.points[:, slab.axis]
        if slab.low > along.max() or slab.high < along.min():
            raise InputError(
                f"--clip leaves nothing: the model reaches from {'xyz'[slab.axis]} = "
                f"{along.min():.0f} to {along.max():.0f}. Give the range in mm."
            )
    return replace(settings, field=field)


def _selected(run: Run, panel: int | None, element: int | None) -> int | None:
    """The row among the shells, then the beams."""
    if panel is not None and element is not None:
        raise InputError("Give --panel or --element, not both.")
    if panel is not None:
        lowest = run.structure.panels.element
        if not 1 <= panel <= len(lowest):
            raise InputError(f"{run}: no panel {panel}. It has {len(lowest)}, counted from 1.")
        element = int(lowest[panel - 1])
    if element is None:
        return None
    rows = np.flatnonzero(run.model.element_ids == element)
    if len(rows) == 0:
        raise InputError(f"{run}: no shell or beam {element}. See elements.csv and beams.csv.")
    return int(rows[0])


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return getattr(shell, "kernel", None) is not None
