"""The data for the page's scripts: a description in JSON, and all arrays in one packed block."""

import base64
import zlib
from collections.abc import Iterator

import numpy as np

from fepost.assessment.panel_results import across_rules
from fepost.commands.report.canvas import outline_colours
from fepost.commands.report.content import Content
from fepost.commands.report.scene import Scene, bands_of, failures_alone
from fepost.commands.report.tables import table
from fepost.common.text_codes import factorise
from fepost.common.verdict import NOT_ASSESSED, PASS, status_words
from fepost.output.standing import element_standing, panel_standing
from fepost.store import Run
from fepost.store.records import PanelResults
from fepost.writers import colours
from fepost.writers.json_file import Json
from fepost.writers.workbook import WorksheetColumn
from readers.common.arrays import Array, Words, take

MOST_CASE_RESULTS = 5_000_000  # panels x load cases, beyond which only governing results are kept
_GRID = 1 << 17  # steps across the model, to which its points are rounded
_GENERAL_DECIMALS = 4


class Packer:
    """Arrays of whole numbers, with like bytes together, which deflate shrinks many times."""

    def __init__(self) -> None:
        self._deflate = zlib.compressobj(4)
        self._parts: list[bytes] = []
        self._size = 0

    def add(self, values: Array, *, steps: bool = False) -> Json:
        """With `steps`, the differences are stored, which suits ids that mostly rise."""
        values = np.diff(values.ravel(), prepend=0) if steps else values.ravel()
        largest = np.abs(values[np.isfinite(values)].astype(float)).max(initial=0)
        kind = "f4" if largest < 1 << 24 else "f8"
        if values.dtype.kind in "iub" and largest < 1 << 31:
            kind = "i1" if largest < 1 << 7 else "i4"
        planes = values.astype("<" + kind).view(np.uint8).reshape(-1, int(kind[1])).T.tobytes()
        self._parts.append(self._deflate.compress(planes))
        self._size += len(planes)
        return {"kind": kind, "at": self._size - len(planes), "count": len(values), "steps": steps}

    def column(self, column: WorksheetColumn) -> Json:
        entry = {"name": column.name, "label": column.label, "unit": column.unit}
        if not column.numeric:
            codes, texts = factorise(column.values.astype(object))
            texts = [str(text) for text in texts]
            return entry | {"texts": texts, "badges": column.badges, "data": self.add(codes)}
        if column.values.dtype.kind != "f":
            return entry | {"scale": 1, "data": self.add(column.values, steps=True)}
        decimals = _GENERAL_DECIMALS if column.decimals is None else column.decimals
        with np.errstate(over="ignore"):
            whole = np.round(column.values.astype(float) * 10**decimals)
        return entry | {"scale": 10**decimals, "decimals": column.decimals, "data": self.add(whole)}

    def packed(self) -> str:
        return base64.b64encode(b"".join([*self._parts, self._deflate.flush()])).decode()


def payload(run: Run, content: Content, scene: Scene) -> tuple[Json, str]:
    packer = Packer()
    step = np.ptp(scene.points, axis=0).max() / _GRID or 1.0
    middle = (scene.points.min(axis=0) + scene.points.max(axis=0)) / 2
    points = np.round((scene.points - middle) / step).astype(int)
    arrays = ("panel", "group", "band")
    description = {
        "columns": [packer.column(column) for column in content.panels.columns],
        "order": packer.add(content.order),
        "scene": {
            "points": [packer.add(along, steps=True) for along in points.T],
            "corners": [packer.add(corner, steps=True) for corner in scene.faces.T],
            **{name: packer.add(getattr(scene, name).astype(int), steps=True) for name in arrays},
            "axes": scene.axes.tolist(),
        },
        "others": [packer.column(column) for column in _other_faces(run, scene)],
        "shells": {
            "ids": packer.add(run.model.shells.ids, steps=True),
            "panel": packer.add(run.structure.shells.panel, steps=True),
        },
        "colourings": list(_colourings(run, content, packer)),
        "colours": {
            "palette": colours.rgb().tolist(),
            "outlines": outline_colours(colours.rgb()).tolist(),
            "firstFailing": len(colours.PASSING),
            "notAssessed": colours.NOT_ASSESSED_BAND,
            "otherwise": colours.OTHERWISE_BAND,
        },
    }
    return description, packer.packed()


def _other_faces(run: Run, scene: Scene) -> tuple[WorksheetColumn, ...]:
    """What a click tells of each face that is in no panel, in their order."""
    rows = scene.element[scene.panel < 0]
    parts = take(run.structure.elements, rows)
    found = {"element": run.model.element_ids[rows], "role": parts.role, "reason": parts.reason}
    standing = take(element_standing(run), rows)
    # A stiffener's buckling is its panels', so it is not said to pass.
    status = np.where(standing.status > PASS, status_words(standing.status), "")
    return table("", {"overall_status": status, "fails_in": standing.causes, **found}).columns


def _colourings(run: Run, content: Content, packer: Packer) -> Iterator[Json]:
    def colouring(name: str, found: PanelResults, overall: Words) -> Json:
        eta = np.where(found.status == NOT_ASSESSED, np.nan, found.eta)
        figures = packer.column(table("", {"eta": eta}).columns[0])
        return {"name": name, "band": packer.add(bands_of(found, overall)), "eta": figures}

    for rule, found in run.governing.items() if len(run.modes) > 1 else ():
        yield colouring(f"Rule {rule}", found, failures_alone(content.panels["overall_status"]))
    if len(run.cases) > 1 and len(run.cases) * run.summary["counts"]["panels"] <= MOST_CASE_RESULTS:
        for at, case in enumerate(run.cases):
            name = f"Load case {case.id}" + f": {case.label}" * bool(case.label)
            found = across_rules({rule: run.results(rule, at) for rule in run.modes})
            yield colouring(name, found, status_words(panel_standing(run, at).status))
