"""The interaction curves against the rule's formulae, and against the run's verdicts."""

import numpy as np
import pytest
import shapely

import fepost
from fepost.commands.check.result import run_of
from fepost.commands.explain.replay import replay
from fepost.commands.report.charts import BOTTOM, LEFT, RIGHT, TOP, interaction_chart
from fepost.commands.report.interaction import STRESSES, interaction
from tests.support.paths import cover
from tests.support.results import checked


def curves_of(run, row, rule=None):
    panel = replay(run, int(row), rule=rule)
    plate = next(plate for plate in panel.plates if plate.governs)
    return panel, plate, interaction(plate, panel.rule, panel.case.allowables[panel.rule.name])


def test_the_plate_curve_solves_the_formulae_of_s35():
    """UR S35 Sec 5 [2.2.1], for two compressive stresses."""
    _, plate, found = curves_of(run_of(checked()), checked().summary["worst"]["panel"] - 1)
    assert found.names == ("σx", "σy")
    known = {step.symbol: step.values[0] for step in reversed(plate.trace.steps)}
    points = found.curves["plate"][np.isfinite(found.curves["plate"][:, 0])]
    x, y = (points / [known["σ_cx"], known["σ_cy"]] / 0.8).T
    e, shear = known["e_0"], (known["τ"] / known["τ_c"] / 0.8) ** known["e_0"]
    sums = [x**e - known["B"] * (x * y) ** (e / 2) + y**e + shear, x**e + shear, y**e + shear]
    assert len(points) > 30
    assert np.max(sums, axis=0) == pytest.approx(1, abs=0.005)


@pytest.mark.parametrize("rule", ["s35", "s11a", "dnv-rp-c201", "abs", "classnk"])
def test_the_applied_stresses_lie_in_the_shaded_region_only_if_the_panel_passes(rule):
    result = fepost.check(*cover("untidy"), yield_stress=355, rule=rule)
    eta = result.panels["eta"]
    rows = np.argsort(eta)[: np.isfinite(eta).sum()]
    for row in rows[[0, len(rows) // 2, -1]]:
        panel, plate, found = curves_of(run_of(result), row)
        region = shapely.Polygon([[0, 0], *found.curves["pass"]]).buffer(1e-6)
        assert region.covers(shapely.Point(found.applied)) == (panel.status == "pass")
        assert found.applied.tolist() == [
            getattr(plate.loads, STRESSES[name][0])[0] for name in found.names
        ]


def test_the_chart_puts_the_applied_point_where_its_axes_say():
    _, _, found = curves_of(run_of(checked()), checked().summary["worst"]["panel"] - 1)
    chart = interaction_chart(found, 0.8)
    path = next(path for series, path in chart.paths if series.label == "applied")
    point = np.array(path.removeprefix("M").removesuffix("h0").split(), float)
    assert LEFT < point[0] < RIGHT
    assert TOP < point[1] < BOTTOM
    for ticks, at, stress in zip((chart.x_ticks, chart.y_ticks), point, found.applied, strict=True):
        scale = np.polyfit(*np.array(ticks, float).T, 1)
        assert np.polyval(scale, at) == pytest.approx(stress, abs=0.2)
