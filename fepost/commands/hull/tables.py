"""The CSV files of a hull section. A name gives its unit, unless that is mm or N/mm²."""

import numpy as np

from fepost.commands.hull.analysis import Analysis
from fepost.commands.hull.sources import Remarks
from readers.common.arrays import Floats, Table

OPTIONAL_FILES = ("plate_buckling.csv", "stiffener_buckling.csv", "left_out.csv")


def output_tables(analysis: Analysis, remarks: Remarks) -> dict[str, Table]:
    """By file name."""
    tables = {
        "segments.csv": _segments(analysis),
        "longitudinals.csv": _longitudinals(analysis),
        "collapse_elements.csv": _elements(analysis),
        "moment_curvature.csv": _moment_curvature(analysis),
    }
    if analysis.buckling:
        tables["plate_buckling.csv"] = analysis.buckling.plates
        tables["stiffener_buckling.csv"] = analysis.buckling.stiffeners
    if remarks.left_out:
        names, reasons = np.array([*remarks.left_out.items()], object).T
        tables["left_out.csv"] = {"name": names, "reason": reasons}
    return tables


def _under_loads(analysis: Analysis, **columns: Floats) -> Table:
    """Those utilisations whose load is given."""
    given = {"eta_bending": analysis.loads.moments, "eta_shear": analysis.loads.shear is not None}
    return {name: values for name, values in columns.items() if given[name]}


def _segments(analysis: Analysis) -> Table:
    plating, flow, yielding = analysis.section.plating, analysis.flow, analysis.yielding
    (y1, z1), (y2, z2) = plating.start.T / 1e3, plating.end.T / 1e3
    area = plating.length * plating.t_net / 1e6
    return {
        "name": plating.name,
        "plate": analysis.panels.of_segment + 1,
        **{"y1_m": y1, "z1_m": z1, "y2_m": y2, "z2_m": z2},
        **{"t": plating.t, "corrosion": plating.corrosion, "t_net": plating.t_net},
        **{"yield": plating.yield_stress, "modulus": plating.modulus, "span": plating.span},
        "area_m2": area,
        "first_moment_m3": area * (z1 + z2) / 2,
        "inertia_about_z0_m4": area * (z1**2 + z1 * z2 + z2**2) / 3,
        **{f"q_{at}_per_m": 1e3 * getattr(flow, at) for at in ("start", "middle", "end")},
        **_under_loads(analysis, eta_bending=yielding.bending, eta_shear=yielding.shear),
    }


def _longitudinals(analysis: Analysis) -> Table:
    bars = analysis.section.longitudinals
    area, z = bars.effective_area / 1e6, bars.centre[:, 1] / 1e3
    return {
        "stiffener": np.arange(len(bars)) + 1,
        "name": bars.name,
        **{"y_m": bars.foot[:, 0] / 1e3, "z_m": bars.foot[:, 1] / 1e3},
        **{name: getattr(bars, name) for name in ("profile", "hw", "tw", "bf", "tf", "corrosion")},
        **{"yield": bars.yield_stress, "span": bars.span, "ends": bars.ends},
        "centre_z_m": z,
        "area_m2": area,
        "first_moment_m3": area * z,
        "inertia_about_z0_m4": area * (z**2 + bars.inertia / bars.area / 1e6),
        **_under_loads(analysis, eta_bending=analysis.yielding.longitudinals),
    }


def _elements(analysis: Analysis) -> Table:
    elements, responses = analysis.division.elements, analysis.responses
    table = {
        "element": np.arange(len(elements)) + 1,
        "name": elements.name,
        "kind": elements.kind,
        **{"y_m": elements.centre[:, 0] / 1e3, "z_m": elements.centre[:, 1] / 1e3},
        "area_m2": elements.area / 1e6,
        **{"yield": elements.yield_stress, "width": elements.width, "t_net": elements.t},
        "span": elements.span,
        "peak_stress": responses.peak_stress,
        "peak_strain": responses.peak_strain,
        "curve": responses.mode,
    }
    for sense, found in analysis.collapses.items():
        fails = found.failure_step >= 0
        table |= {
            f"{sense}_strain": found.strain,
            f"{sense}_stress": found.stress,
            f"{sense}_order": np.where(fails, found.order, np.nan),
            f"{sense}_step": np.where(fails, found.failure_step, np.nan),
            f"{sense}_mode": found.failure_mode,
        }
    return table


def _moment_curvature(analysis: Analysis) -> Table:
    """Hogging is positive."""
    parts = [
        {
            "sense": np.full(len(found.moment), sense),
            "step": np.arange(len(found.moment)),
            "curvature_per_km": sign * 1e6 * found.curvature,
            "moment_knm": sign * found.moment / 1e6,
            "neutral_axis_m": found.neutral_axis / 1e3,
        }
        for sign, (sense, found) in zip((1, -1), analysis.collapses.items(), strict=True)
    ]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
