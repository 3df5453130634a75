"""Choose the model's units, and refuse those that its own numbers contradict."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from readers.common.arrays import Floats
from readers.common.errors import InputError
from readers.model import Model
from readers.units import Units, parse_units

# Systems that are recognised without being named. Any other needs --units.
_USUAL = [parse_units(text) for text in ("mm,N", "mm,kN", "mm,mN", "m,N", "m,kN", "m,MN", "in,lbf")]

# Recognition needs steel or aluminium plating; named units need only be possible.
_STEEL, _ALUMINIUM = (185e3, 220e3), (65e3, 76e3)  # N/mm²
_USUAL_THICKNESS = (0.5, 150.0)  # mm; a factor of 1000 always leads out of this range
_POSSIBLE_MODULUS = (30e3, 450e3)  # from magnesium to tungsten
_POSSIBLE_THICKNESS = (0.2, 500.0)
_LARGEST_SIZE = 2e6  # mm
# Over the thickness. Beyond these, coordinates and thicknesses are in different units.
_POSSIBLE_ELEMENT, _MOST_SIZE = (0.1, 3000.0), 2e5
# A whole ship's coarse mesh in m, with thicknesses in mm, stays below both of these.
_STUBBY_ELEMENT, _STUBBY_SIZE = 0.5, 100.0


@dataclass(frozen=True)
class Choice:
    units: Units
    source: str
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Typical:
    """Medians in the file's units; NaN where the model has none."""

    modulus: float
    thickness: float
    element: float  # side of a shell
    size: float  # diagonal of the box round the shells

    def __str__(self) -> str:
        values = {"modulus": self.modulus, "thickness": self.thickness, "size": self.size}
        return ", ".join(f"{name} {value:g}" for name, value in values.items() if value > 0)


def choose_units(model: Model, given: Units | None, *, assessed: bool = True) -> Choice:
    """A model that is not `assessed` may have unlikely values, unless other units explain them."""
    typical, path, declared = _typical(model), model.files[0], model.declared_units
    _refuse_mixed_lengths(model, typical)
    if given and declared and given != declared:
        raise InputError(
            f"{path}: the file states the units {declared}, but {given} were given. Leave out "
            "--units, or correct the file."
        )
    fitting = [units for units in _USUAL if _fits_plating(typical, units)]
    if not (named := given or declared):
        if len(fitting) != 1:
            raise _untold(model, typical)
        return Choice(fitting[0], "inferred from modulus and thickness")
    source = "given" if given else "stated in the file"
    if not fitting:
        typical = _of_metal_part(model, typical, named)
    if not (contradiction := _contradiction(typical, named)):
        return Choice(named, source)
    doubt = f"units {named} {source} contradict the model's values ({typical}): {contradiction}."
    if fitting or assessed:
        cure = f"They fit --units {fitting[0]}." if fitting else "Check --units and the model."
        raise InputError(f"{path}: the {doubt} {cure}")
    return Choice(named, source, (f"The {doubt}",))


def without_impossible_shells(model: Model) -> Model:
    """In mm and N: one material or property in other units must not pass as a strong plate."""
    shells, unsupported = model.shells, model.shells.unsupported
    for reason, values, (least, most) in (
        ("its modulus is no structural metal's", shells.modulus, _POSSIBLE_MODULUS),
        ("its thickness is no plate's", shells.thickness, _POSSIBLE_THICKNESS),
    ):
        if (impossible := (values < least) | (values > most)).any():
            unsupported = np.where(impossible & (unsupported == ""), reason, unsupported)
    if unsupported is shells.unsupported:
        return model
    return replace(model, shells=replace(shells, unsupported=unsupported))


def _untold(model: Model, typical: _Typical) -> InputError:
    path, shells = model.files[0], model.shells
    cure = "Give them as --units length,force, such as --units mm,N or --units in,lbf."
    if len(shells) == 0:
        cause = "as the model has no shell elements"
    elif lacking := [name for name in ("thickness", "modulus") if np.isnan(getattr(typical, name))]:
        cause = f"as the shells lack a {' and a '.join(lacking)}"
    else:
        cause = f"from the model's values ({typical})"
    for reason, count in Counter(shells.unsupported).most_common(1):
        cure += f" Besides, {count} shells cannot be checked: {reason}." if reason else ""
    return InputError(f"{path}: the units cannot be told {cause}. {cure}")


def _typical(model: Model) -> _Typical:
    shells = model.shells
    if len(shells) == 0:
        return _Typical(_median(model.beams.modulus), np.nan, np.nan, np.nan)
    usable = ~shells.unsupported.astype(bool)
    sample = shells.nodes[:: len(shells) // 10_000 + 1]
    corners = model.points[sample[:, :3]]
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    return _Typical(
        _median(shells.modulus[usable] if usable.any() else shells.modulus),
        _median(shells.thickness),
        _median(np.median(sides, axis=1)),
        float(np.linalg.norm(np.ptp(corners.reshape(-1, 3), axis=0))),
    )


def _of_metal_part(model: Model, typical: _Typical, units: Units) -> _Typical:
    """Most shells may be cores or dummies, as long as some are metal in these units."""
    moduli = model.shells.modulus[model.shells.unsupported == ""]
    metal = np.clip(moduli * units.megapascals, *_POSSIBLE_MODULUS) == moduli * units.megapascals
    return replace(typical, modulus=_median(moduli[metal])) if metal.any() else typical


def _median(values: Floats) -> float:
    known = values[np.isfinite(values) & (values > 0)]
    return float(np.quantile(known, 0.5, method="lower")) if len(known) else np.nan


def _within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]


def _fits_plating(typical: _Typical, units: Units) -> bool:
    modulus = typical.modulus * units.megapascals
    return (
        (_within(modulus, _STEEL) or _within(modulus, _ALUMINIUM))
        and _within(typical.thickness * units.mm, _USUAL_THICKNESS)
        and not _contradiction(typical, units)
    )


def _contradiction(typical: _Typical, units: Units) -> str:
    modulus, thickness = typical.modulus * units.megapascals, typical.thickness * units.mm
    if np.isfinite(modulus) and not _within(modulus, _POSSIBLE_MODULUS):
        return f"no structural metal has a modulus of {modulus:g} N/mm²"
    if np.isfinite(thickness) and not _within(thickness, _POSSIBLE_THICKNESS):
        return f"the plating would be {thickness:g} mm thick"
    if typical.size * units.mm > _LARGEST_SIZE:
        return f"the model would be {typical.size * units.mm / 1000:g} m across"
    if (
        typical.element < _STUBBY_ELEMENT * typical.thickness
        and typical.size < _STUBBY_SIZE * typical.thickness
    ):
        return "the shells are far thicker than wide, as with coordinates in m and plates in mm"
    return ""


def _refuse_mixed_lengths(model: Model, typical: _Typical) -> None:
    """Coordinates in m with thicknesses in mm, or the reverse, fit no system."""
    size, element = typical.size / typical.thickness, typical.element / typical.thickness
    if size > _MOST_SIZE or element < _POSSIBLE_ELEMENT[0] or element > _POSSIBLE_ELEMENT[1]:
        raise InputError(
            f"{model.files[0]}: the units of coordinates and thicknesses contradict each other: "
            f"the model is {typical.size:g} across, with shells {typical.element:g} wide and "
            f"{typical.thickness:g} thick. Use one length unit for both, and solve again."
        )
