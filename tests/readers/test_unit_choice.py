from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from readers.common.errors import InputError
from readers.unit_choice import choose_units, without_impossible_shells
from readers.units import Units, parse_units
from tests.support.small_models import POINTS, sheet

# Steel's modulus, and one millimetre, in each system.
SYSTEMS = {
    "mm,N": (2.06e5, 1),
    "mm,kN": (206, 1),
    "mm,mN": (2.06e8, 1),
    "m,N": (2.06e11, 1e-3),
    "m,kN": (2.06e8, 1e-3),
    "m,MN": (2.06e5, 1e-3),
    "in,lbf": (2.99e7, 1 / 25.4),
}


def in_system(name, thickness=12, stiffness=1.0, **more):
    modulus, mm = SYSTEMS[name]
    return sheet(POINTS * mm, thickness * mm, modulus * stiffness, **more)


@given(st.sampled_from(list(SYSTEMS)), st.floats(1, 100), st.sampled_from([1, 1.02, 0.34]))
def test_steel_and_aluminium_plating_tell_their_units(name, thickness, stiffness):
    choice = choose_units(in_system(name, thickness, stiffness), None)
    assert (str(choice.units), choice.source) == (name, "inferred from modulus and thickness")


@pytest.mark.parametrize("assessed", [True, False])
@pytest.mark.parametrize("true", SYSTEMS)
def test_any_other_usual_system_is_refused(true, assessed):
    for wrong in SYSTEMS.keys() - {true}:
        with pytest.raises(InputError, match=f"contradict .* They fit --units {true}"):
            choose_units(in_system(true), parse_units(wrong), assessed=assessed)


def test_an_unusual_system_must_be_named():
    model = sheet(POINTS / 10, 1.2, 2.1e6)
    with pytest.raises(InputError, match=r"cannot be told .*modulus 2\.1e\+06.* --units"):
        choose_units(model, None)
    assert choose_units(model, parse_units("cm,kgf")).source == "given"


def test_the_file_and_the_user_must_agree():
    model = in_system("m,N", declared_units=Units("m", "N"))
    assert choose_units(model, None).source == "stated in the file"
    with pytest.raises(InputError, match="states the units m,N, but mm,N were given"):
        choose_units(model, Units("mm", "N"))


@pytest.mark.parametrize("units", [None, Units("mm", "N"), Units("m", "MN")])
@pytest.mark.parametrize(
    ("scale", "thickness"),
    [
        pytest.param(1e-3, 12, id="coordinates in m, plates in mm"),
        pytest.param(4e-3, 12, id="the same with a coarse mesh"),
        pytest.param(1, 0.012, id="coordinates in mm, plates in m"),
    ],
)
def test_mixed_lengths_are_refused(scale, thickness, units):
    with pytest.raises(InputError, match="units"):
        choose_units(sheet(POINTS * scale, thickness), units)


def test_unlikely_values_are_converted_with_a_doubt_but_never_assessed():
    model, units = sheet(modulus=7e10), Units("mm", "N")
    assert "no structural metal" in choose_units(model, units, assessed=False).doubts[0]
    with pytest.raises(InputError, match="no structural metal"):
        choose_units(model, units)


def test_shells_in_other_units_than_the_rest_cannot_be_checked():
    model = sheet(thickness=[12, 12, 12, 0.012], modulus=[2.06e5, 2.06e5, 2.06e11, 2.06e5])
    assert without_impossible_shells(model).shells.unsupported.tolist() == [
        *("", "", "its modulus is no structural metal's", "its thickness is no plate's")
    ]


def test_the_refusal_names_what_the_shells_lack():
    model = sheet(thickness=np.nan)
    model = replace(
        model, shells=replace(model.shells, unsupported=np.full(4, "no thickness", "O"))
    )
    with pytest.raises(InputError, match=r"lack a thickness.* 4 shells cannot be checked"):
        choose_units(model, None)


def test_units_as_typed():
    assert parse_units(" MM, kn ") == Units("mm", "kN")
    assert parse_units("in,lbf").megapascals == pytest.approx(6.894757e-3)
    for text in ("mm", "N,mm", "m,mn", "mm,N,s"):
        with pytest.raises(InputError, match="not understood"):
            parse_units(text)
