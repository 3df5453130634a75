"""Rule inputs from a few values, for plates that come from no mesh."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fepost.rules.interface import BOTH_EDGES, Column, Loads, Plates, Stiffeners

STEEL_MODULUS = 206_000.0
STEEL_DENSITY = 7850.0  # kg/m³


def _columns(
    count: int, values: Mapping[str, ArrayLike], defaults: Mapping[str, ArrayLike]
) -> dict[str, Any]:
    """Each value broadcast to `count` rows, with the type and width of its default."""
    columns = {}
    for name, value in {**defaults, **values}.items():
        default = np.asarray(defaults.get(name, 0.0))
        kind = str if default.dtype.kind == "U" else default.dtype
        shape = (count, *default.shape[1:])
        columns[name] = np.broadcast_to(np.asarray(value, kind), shape)
    return columns


def make_plates(
    count: int, options: Mapping[str, NDArray[Any]] | None = None, **values: ArrayLike
) -> Plates:
    """Plane, simply supported steel plates; `a`, `b`, `t` and `yield_stress` must be given."""
    defaults: dict[str, ArrayLike] = {
        "model": "UP-B",
        "modulus": STEEL_MODULUS,
        "long_edges": "supported",
        "short_edges": "supported",
        "rigid_girders": [[False, False]],
        "radius": np.nan,
        "single_field": False,
        "axis_along_a": True,
        "beside_opening": False,
        "unmeshed_opening": [[np.nan] * 4],
        "field_width": np.nan,
        "for_stiffeners": False,
    }
    return Plates(**_columns(count, values, defaults), options=options or {})


def make_stiffeners(plates: Plates, rows: ArrayLike = (), **values: ArrayLike) -> Stiffeners:
    """A continuous stiffener of the plate's length and steel on both long edges of some plates."""
    plate = np.asarray(rows, int)
    defaults: dict[str, ArrayLike] = {
        "plate": plate,
        "edge": BOTH_EDGES,
        "profile": "flat",
        **dict.fromkeys(("hw", "tw", "bf", "tf", "df", "b1", "b2"), 0.0),
        "inside_trough": False,
        "is_hat": False,
        "span": plates.a[plate],
        "tripping_span": np.asarray(values.get("span", plates.a[plate]), float),
        "ends": "continuous",
        "side": 1.0,
        "yield_stress": plates.yield_stress[plate],
        "reason": np.array("", object),
    }
    return Stiffeners(**_columns(len(plate), values, defaults))


def make_loads(count: int, **values: ArrayLike) -> Loads:
    """Uniform stresses, 0 unless given; the mean σx is σx unless given."""
    defaults: dict[str, ArrayLike] = {
        **dict.fromkeys(("sigma_x", "sigma_y", "tau", "pressure"), 0.0),
        "sigma_x_mean": np.asarray(values.get("sigma_x", 0.0), float),
        "psi_x": 1.0,
        "psi_y": 1.0,
        "field_sigma_x": np.nan,
        "field_sigma_y": np.nan,
    }
    return Loads(**_columns(count, values, defaults))


def option(plates: Plates, column: Column) -> NDArray[Any]:
    """The values of a rule's own column, or its default."""
    return np.broadcast_to(plates.options.get(column.name, column.default), len(plates))
