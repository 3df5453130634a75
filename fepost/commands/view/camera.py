"""A camera without perspective: aiming it, and where it puts a point on the screen."""

import numpy as np
import pyvista

from fepost.commands.view.drawing import Point
from fepost.commands.view.overlay import Box
from readers.common.arrays import Floats
from readers.geometry import unit


def screen_axes(camera: pyvista.Camera) -> tuple[Floats, Floats, Floats]:
    """To the right, upwards, and towards the viewer."""
    towards = -np.array(camera.direction)
    right = unit(np.cross(camera.up, towards))
    return right, np.cross(towards, right), towards


def aim(camera: pyvista.Camera, towards: Floats, up: Floats) -> None:
    camera.focal_point, camera.position, camera.up = (0, 0, 0), tuple(towards), tuple(up)


def fit(camera: pyvista.Camera, points: Floats, size: tuple[float, float], room: Box) -> None:
    """Fill `room`, a part of a screen of this size, with the points."""
    axes = np.array(screen_axes(camera))
    seen = points @ axes.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    extent = np.maximum(high - low, 1.0)
    left, top, right, bottom = room
    per_point = max(extent[0] / max(right - left, 50), extent[1] / max(bottom - top, 50))
    focus = (low + high) / 2 @ axes
    # The image is shifted and not the focus, so that the model turns about its own middle.
    camera.SetWindowCenter(1 - (left + right) / size[0], (top + bottom) / size[1] - 1)
    camera.focal_point = tuple(focus)
    camera.position = tuple(focus + axes[2] * 3 * np.linalg.norm(extent))
    camera.parallel_scale = per_point * size[1] / 2


def on_screen(camera: pyvista.Camera, points: Floats, size: tuple[float, float]) -> Floats:
    """(n, 3): across and down from the top left corner, and the distance in front of the camera."""
    seen = (points - np.array(camera.position)) @ np.array(screen_axes(camera)).T
    per_point = 2 * camera.parallel_scale / size[1]
    x, y = camera.GetWindowCenter()
    return seen / [per_point, -per_point, -1] + [(1 - x) * size[0] / 2, (1 + y) * size[1] / 2, 0]


def zoom(camera: pyvista.Camera, factor: float, at: Point, size: tuple[float, float]) -> None:
    """Enlarge about a place on the screen, which stays where it is."""
    right, up, _ = screen_axes(camera)
    x, y = at - on_screen(camera, np.array([camera.focal_point]), size)[0, :2]
    move = (x * right - y * up) * 2 * camera.parallel_scale / size[1] * (1 - 1 / factor)
    camera.focal_point = tuple(camera.focal_point + move)
    camera.position = tuple(camera.position + move)
    camera.parallel_scale /= factor
