"""Pictures of a plotter, and their files."""

from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image

from fepost.writers.staging import staged_file

if TYPE_CHECKING:
    import pyvista


def snapshot(plotter: "pyvista.Plotter") -> Image.Image:
    plotter.render()
    return Image.fromarray(plotter.screenshot(transparent_background=False))


def save_png(image: Image.Image, path: Path) -> None:
    with staged_file(path) as staged:
        image.save(staged, "PNG")
