"""Summaries as JSON."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

Json = dict[str, Any]


def write_json_file(path: Path, summary: Mapping[str, Any]) -> None:
    path.write_text(json.dumps(summary, indent=2, allow_nan=False) + "\n", "ascii")


def as_json(value: Any) -> Any:
    """Plain Python values. JSON knows neither NaN, which becomes null, nor infinity: "inf"."""
    if isinstance(value, Mapping):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [as_json(item) for item in value]
    if isinstance(value, np.generic):
        return as_json(value.item())
    if isinstance(value, float) and math.isfinite(value):
        return float(f"{value:.7g}")
    return (None if math.isnan(value) else str(value)) if isinstance(value, float) else value
