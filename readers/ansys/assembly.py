"""An Ansys database as a `Model`."""

import numpy as np

from readers import connectivity
from readers.ansys import element_types as kinds
from readers.ansys.beams import read_beams
from readers.ansys.database import Database, ShellSection, euler_axes, members
from readers.ansys.doubts import element_doubts, unknown
from readers.ansys.joints import read_links
from readers.common.arrays import Floats, Ints, rows_of, take
from readers.common.errors import InputError
from readers.model import LAYERED, Model, Restraints, Shells


def _sort(data: Database) -> None:
    order = connectivity.ascending_order(data.node_ids, "node", data.path)
    data.node_ids, data.node_values = data.node_ids[order], data.node_values[order]
    order = connectivity.ascending_order(data.elements.number, "element", data.path)
    data.elements = take(data.elements, order)


def build_model(data: Database, format_name: str) -> Model:
    """Sorts the database, so that its rows are the model's."""
    _sort(data)
    connectivity.require_real_places(data.node_ids, data.node_values, data.path)
    routine, elements = data.routine, data.elements
    if len(lacking := data.of_kind(0)):
        raise InputError(
            f"{data.path}: element {elements.number[lacking[0]]} has type "
            f"{elements.type[lacking[0]]}, which is not defined. Write the whole model with "
            "CDWRITE,DB."
        )
    is_read = np.isin(routine, (*kinds.ALL_SHELLS, *kinds.BEAMS, *kinds.RODS))
    is_other = np.isin(routine, (*kinds.WITHOUT_STIFFNESS, *kinds.LINKS))
    shells, offset = _shells(data, data.of_kind(*kinds.ALL_SHELLS))
    beams, sections = read_beams(data, data.of_kind(*kinds.BEAMS, *kinds.RODS))
    return Model(
        files=(data.path,),
        format=format_name,
        node_ids=data.node_ids,
        points=np.ascontiguousarray(data.node_values[:, :3]),
        shells=shells,
        beams=beams,
        sections=sections,
        sets=_sets(data, elements.number[is_read]),
        restraints=restraints_of(data, data.held),
        links=read_links(data),
        shell_offset=offset if offset.any() else None,
        declared_units=data.units,
        ignored=_counted(routine[is_other]),
        unknown=unknown(data, shells, beams, element_doubts(data) | data.doubts),
        unread_elements=_counted(routine[~(is_read | is_other)]),
        native=data,
    )


def _counted(routines: Ints) -> dict[str, int]:
    numbers, counts = np.unique(routines, return_counts=True)
    names = (f"SOLID{n}" if n in kinds.SOLIDS else f"Ansys type {n}" for n in numbers.tolist())
    return dict(zip(names, counts.tolist(), strict=True))


def _shells(data: Database, rows: Ints) -> tuple[Shells, Floats]:
    """The shells, and their offsets."""
    own, ids = data.elements, data.elements.number[rows]
    corners = connectivity.node_rows(data.node_ids, own.nodes[rows, :4], ids, data.path)
    connectivity.require_nodes(corners[:, :3], ids, data.path)
    keys = np.column_stack([data.routine, own.material, own.real, own.section])[rows]
    first, which = connectivity.distinct_rows(keys)
    found = [_shell_property(data, *key) for key in keys[first].tolist()]
    numbers = np.array([values for values, _ in found]).reshape(-1, 7)[which]
    shells = Shells(
        ids=ids,
        nodes=connectivity.collapse_quads(corners),
        thickness=numbers[:, 0],
        modulus=numbers[:, 1],
        poisson=numbers[:, 2],
        yield_stress=numbers[:, 3],
        property_id=numbers[:, 4].astype(int),
        material_id=numbers[:, 5].astype(int),
        unsupported=np.array([reason for _, reason in found], object)[which],
    )
    return shells, numbers[:, 6]


def section_by_reals(data: Database, routine: int, real: int) -> ShellSection:
    at_corners = data.real(real, 4)
    thickness = float(np.where(at_corners > 0, at_corners, at_corners[0]).mean())
    thickness = np.nan if routine in kinds.LAYERED_SHELLS else thickness
    added_mass = data.named_constant(routine, real, "added_mass")
    return ShellSection(thickness, ((thickness, 0),), added_mass=added_mass)


def _shell_property(
    data: Database, routine: int, material: int, real: int, number: int
) -> tuple[tuple[float, ...], str]:
    if not (section := data.shell_section(routine, number)):
        section, number = section_by_reals(data, routine, real), real
    material = (section.layers and section.layers[0][1]) or material
    values = data.materials.get(material, {})
    modulus, poisson = values.get("EX", np.nan), values.get("PRXY", values.get("NUXY", 0.3))
    thickness = section.thickness if 0 < section.thickness < 1e12 else np.nan
    shear = modulus / (2 + 2 * poisson) if poisson > -1 else np.nan
    if len(section.layers) > 1 or routine in kinds.LAYERED_SHELLS:
        reason = LAYERED
    elif np.isnan(thickness):
        reason = "it has no thickness, or one given by a function"
    elif not (modulus > 0 and -1 < poisson <= 0.5):
        reason = "its material has no modulus"
    elif values.get("EY", modulus) != modulus or abs(values.get("GXY", shear) / shear - 1) > 0.05:
        reason = "its material is not isotropic"
    else:
        reason = ""
    strength = values.get("YIELD", np.nan)
    return (thickness, modulus, poisson, strength, number, material, section.offset), reason


def _sets(data: Database, ids: Ints) -> dict[str, Ints]:
    named = {name: listed for name, listed in data.components.items() if not name.startswith("_")}
    return {name: found for name, listed in named.items() if len(found := members(listed, ids))}


def restraints_of(data: Database, held: Ints) -> Restraints:
    """`held` has rows as in Database.held."""
    rows, freedom = rows_of(data.node_ids, held[:, 0]), held[:, 1]
    known = (rows >= 0) & (freedom >= 0) & (freedom < 6)
    node, freedom = np.divmod(np.unique(6 * rows[known] + freedom[known]), 6)
    axes = euler_axes(data.node_values[node, 3:])
    return Restraints(node, axes[np.arange(len(node)), freedom % 3], freedom > 2)
