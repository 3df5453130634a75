"""Other people's models: a floater against GeniE's own panels, and a wing box."""

import gzip
import json
from collections import Counter

import numpy as np
import pytest

from readers.common.arrays import rows_of, take
from readers.reading import read
from readers.units import parse_units
from tests.support.panels import Found, loose_edges
from tests.support.paths import shared

FLOATER = "real/sesam/emulf_floater"


@pytest.fixture(scope="module")
def floater():
    return Found(read(shared(f"{FLOATER}/floater_T2.FEM"), with_results=False).model)


@pytest.fixture(scope="module")
def genie():
    """Each of GeniE's plates by its elements, with the stiffeners that it joins."""
    plates = {}
    for path in sorted(shared(FLOATER).glob("*.json.gz")):
        for field in json.loads(gzip.decompress(path.read_bytes()))["BucklingModels"]:
            stiffeners = {stiffener["Id"]: stiffener for stiffener in field["Stiffeners"]}
            for plate in field["Plates"]:
                joints = [joint["Entities"] for joint in field["Connections"]]
                joined = [stiffeners[joint[2]] for joint in joints if plate["Id"] in joint[:2]]
                plates[frozenset(plate["FiniteElements"])] = plate["Geometry"], joined
    return plates


def panel_of(floater, elements):
    """The one panel that holds the elements, and whether it holds no others."""
    (panel,) = set(
        floater.shells.panel[rows_of(floater.model.shells.ids, np.array(list(elements)))]
    )
    return panel, floater.panels.elements[panel] == len(elements)


def test_floater_has_genies_plates(floater, genie):
    split = {}
    for elements, (geometry, _) in genie.items():
        panel, same = panel_of(floater, elements)
        if not same:
            split.setdefault(panel, []).append((len(elements), round(1000 * geometry["Thickness"])))
            continue
        found = take(floater.rectangles, np.searchsorted(floater.rectangles.panel, panel))
        expected = [1000 * geometry[name] for name in ("Length", "Width", "Thickness")]
        assert [found.a, found.b, found.t] == pytest.approx(expected, rel=0.005)
    assert len(genie) == 842
    # GeniE cuts four panels in two where the plate goes from 25 to 40 mm; Sec 4 [2.1.2] does not.
    assert len(split) == 4
    for panel, parts in split.items():
        counts, thicknesses = zip(*parts, strict=True)
        assert (sum(counts), sorted(thicknesses)) == (floater.panels.elements[panel], [25, 40])


def test_floater_has_genies_stiffeners(floater, genie):
    model, spans = floater.model, Counter()
    listed = {min(one["FiniteElements"]): one for _, joined in genie.values() for one in joined}
    for stiffener in listed.values():
        beams = np.array(stiffener["FiniteElements"])
        found = take(floater.stiffeners, np.isin(floater.stiffeners.element, beams))
        if len(found.element) == 0:
            spans["second half of a span"] += 1
            continue
        section = stiffener["Sections"][0]["SectionParameters"]
        names = ("Height", "WebThickness", "FlangeWidth", "FlangeThickness")
        sizes = np.column_stack([found.hw + found.tf, found.tw, found.bf, found.tf])
        assert np.allclose(sizes, [1000 * section[name] for name in names], rtol=1e-4)
        ends = model.points[model.beams.nodes[rows_of(model.beams.ids, beams)]]
        length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()
        assert found.span.min() > 0.995 * length
        spans["same" if found.span.min() < 1.005 * length else "longer"] += 1
    assert spans == {"same": 597, "longer": 3, "second half of a span": 3}


def test_floater_is_accounted_for(floater):
    assert (floater.shells.panel >= 0).all()
    flat = floater.model.sections.kind[floater.model.beams.section] == "flat"
    assert floater.beams.role[flat].tolist() == ["flange"] * 4304
    assert np.count_nonzero(floater.beams.role == "unassessed") == 6
    assert {"bulb by name", "lumping by name", "unmerged nodes"} <= floater.kinds()


def test_no_free_edge_of_the_wing_box_is_a_support():
    deck = shared("real/nastran/wingbox/wingbox_stitched_together-000.bdf")
    found = Found(read(deck, units=parse_units("in,lbf"), with_results=False).model)
    assert len(found.shells.role) == 2464
    assert len(loose_edges(found)) > 0
    for panel in loose_edges(found):
        assert found.panels.reason[panel] or "an edge is free" in found.panels.remark[panel]
