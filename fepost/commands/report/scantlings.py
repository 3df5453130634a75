"""The model's plates and profiles, each with its thicknesses, its steel and its amount."""

from dataclasses import replace

import numpy as np

from fepost.commands.report.tables import table
from fepost.common.text_codes import factorise
from fepost.rules.defaults import STEEL_DENSITY
from fepost.store import Run
from fepost.writers.workbook import Worksheet, number
from readers.common.arrays import Array, Floats, Ints, Table, Words, stacked, take
from readers.connectivity import distinct_rows
from readers.model import OPEN_KINDS, Sections

_STEEL = (180e3, 220e3)  # N/mm²; what has another modulus gets no mass
_FIRST = ("top plating", "bottom plating", "plating", "girder web", "edge girder", "web", "flange")
_AS_CHECKED = "stiffener, as checked"
_NET = "Gross = net + corrosion addition; steel is renewed below the renewal thickness."
_NO_ADDITION = (
    "The thicknesses are those that were checked, taken as net. For the gross and renewal "
    "thicknesses of a hatch cover, give the ship's type and the skin under [s21] in a job file."
)


def plate_table(run: Run) -> Worksheet:
    """A row for each member, thickness and steel among the shells."""
    shells, rows = run.model.shells, np.arange(len(run.model.shells))
    keys = {"member": _members(run), "net": shells.thickness, "yield": shells.yield_stress}
    area = run.model.geometry.area
    amounts = {"area": area / 1e6, "mass": _mass(area * shells.thickness, shells.modulus)}
    found = _grouped(run, rows, keys, amounts)
    columns = found | _thicknesses(found, "net", "")
    names = ("member", "net", "addition", "gross", "renewal", "yield", "area", "mass")
    return _finished(run, "Plates", columns, names, _NET if _has_additions(run) else _NO_ADDITION)


def profile_table(run: Run) -> Worksheet:
    """The same for the beams, and for the stiffeners that were checked with other sizes."""
    found = stacked(_of_beams(run), _as_checked(run))
    columns = found | _thicknesses(found, "web_net", "web_")
    columns |= _thicknesses(found, "flange_net", "flange_")
    names = (
        *("member", "profile", "height", "width", "addition"),
        *(f"{part}_{name}" for part in ("web", "flange") for name in ("net", "gross", "renewal")),
        *("yield", "length", "mass"),
    )
    note = "The height includes the flange."
    if (found["member"] == _AS_CHECKED).any():
        note += (
            " A stiffener as checked is meshed as shells, or has other sizes than its beams. "
            "Its steel counts in their rows."
        )
    return _finished(run, "Profiles", columns, names, note)


def beam_thickness(run: Run) -> Floats:
    """Of each beam's web."""
    return _sizes(take(run.model.sections, run.model.beams.section))["web_net"]


def _members(run: Run) -> Words:
    shells = run.structure.shells
    if run.parts is None:
        return shells.role
    part = np.append(run.parts, "")[shells.panel]
    return np.where(part == "", shells.role, part)


def _of_beams(run: Run) -> Table:
    model, beams = run.model, run.model.beams
    sections = take(model.sections, beams.section)
    length = model.beam_lengths
    keys = {
        "member": run.structure.beams.role,
        "profile": _profile_names(model.sections)[beams.section],
        **_sizes(sections),
        "yield": beams.yield_stress,
    }
    amounts = {"length": length / 1e3, "mass": _mass(length * sections.area, beams.modulus)}
    return _grouped(run, len(model.shells) + np.arange(len(beams)), keys, amounts)


def _profile_names(sections: Sections) -> Array:
    """With the file's name for it. Without a web and a flange to list, the area is given."""
    sized = zip(sections.kind.tolist(), sections.name, sections.area.tolist(), strict=True)
    names = [
        kind
        + f" ({name})" * bool(name)
        + f", {number(area / 100, 1)} cm²" * (kind not in OPEN_KINDS and area > 0)
        for kind, name, area in sized
    ]
    return np.array(names, object)


def _sizes(sections: Sections) -> Table:
    height, web = sections.height, sections.web_thickness
    lying = sections.lies_flat
    sizes = {
        "height": np.where(lying, web, height),
        "width": sections.flange_width,
        "web_net": np.where(lying, height, web),
        "flange_net": sections.flange_thickness,
    }
    return {name: np.where(size > 0, size, np.nan) for name, size in sizes.items()}


def _as_checked(run: Run) -> Table:
    model, found = run.model, run.structure.stiffeners
    element = model.element_rows(found.element)
    section = np.append(np.full(len(model.shells), -1), model.beams.section)[element]
    own = {name: np.append(v, np.nan)[section] for name, v in _sizes(model.sections).items()}
    same = np.isclose(found.tw, own["web_net"], atol=0.05)
    same &= np.isclose(found.hw + found.tf, own["height"], atol=1)
    listed = ~same & (found.reason == "")
    found = take(found, listed)
    sizes = {"height": found.hw + found.tf, "width": found.bf}
    sizes |= {"web_net": found.tw, "flange_net": found.tf}
    keys = {
        "member": np.full(len(found.hw), _AS_CHECKED),
        "profile": found.profile.astype(object),
        **{name: np.where(size > 0, size.round(1), np.nan) for name, size in sizes.items()},
        "yield": found.yield_stress,
    }
    amounts = dict.fromkeys(("length", "mass"), np.full(len(found.hw), np.nan))
    return _grouped(run, element[listed], keys, amounts)


def _mass(volume: Floats, modulus: Floats) -> Floats:
    """In tonnes."""
    is_steel = (modulus >= _STEEL[0]) & (modulus <= _STEEL[1])
    return np.where(is_steel, volume * (STEEL_DENSITY / 1e12), np.nan)


def _grouped(run: Run, rows: Ints, keys: Table, amounts: Table) -> Table:
    """The amounts of the elements `rows`, summed where their keys and their corrosion agree."""
    for name in ("addition", "renewal"):
        known = getattr(run.corrosion, name)[rows] if run.corrosion else np.full(len(rows), np.nan)
        keys = keys | {name: known}
    keys = {
        name: v.astype(float).round(2) if v.dtype.kind == "f" else v for name, v in keys.items()
    }
    first, group = distinct_rows(np.column_stack([_ranks(v) for v in reversed(keys.values())]))
    return {
        **{name: values[first] for name, values in keys.items()},
        **{name: np.bincount(group, v, len(first)).astype(float) for name, v in amounts.items()},
        "first_element": run.model.element_ids[rows[first]],
    }


def _ranks(values: Array) -> Floats:
    if values.dtype.kind == "f":
        return np.nan_to_num(values, nan=np.inf)
    order = (*_FIRST, *sorted(set(factorise(values)[1]) - set(_FIRST)))
    return factorise(values, {text: code for code, text in enumerate(order)})[0].astype(float)


def _thicknesses(found: Table, net: str, prefix: str) -> Table:
    gross, renewal = (found[net] + found[name] for name in ("addition", "renewal"))
    return {f"{prefix}gross": gross, f"{prefix}renewal": renewal}


def _has_additions(run: Run) -> bool:
    return run.corrosion is not None and not np.isnan(run.corrosion.addition).all()


def _finished(run: Run, title: str, columns: Table, names: tuple[str, ...], note: str) -> Worksheet:
    known = _has_additions(run)
    shown = [n for n in names if known or not n.endswith(("addition", "gross", "renewal"))]
    total = np.nansum(columns["mass"])
    mass = f"Net mass of these rows: {total:.1f} t, at {STEEL_DENSITY:g} kg/m³."
    made = table(title, columns).only([*shown, "first_element"])
    return replace(made, note=f"{mass} {note}")
