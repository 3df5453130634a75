"""Covers drawn at random and turned at random: the requirements find what was built."""

import numpy as np
import pytest

import fepost
from tests.support.random_covers import RandomCover, draw
from tests.support.small_cover import rows_of
from tests.support.yard_decks import write_yard_deck


def part_of(tag, built):
    if tag[0] == "web":
        lines = (built.girders_y, built.girders_x)[tag[1]]
        return "edge girder" if tag[2] in (lines[0], lines[-1]) else "girder web"
    return {0.0: "top plating", -built.c.depth: "bottom plating"}.get(tag[0])


def check_random_cover(seed, folder):
    built = RandomCover(c := draw(seed))
    # Without supports or loads, nothing tells the two skins of a turned cover apart.
    tags = write_yard_deck(folder / "m.bdf", built, seed * (not c.double), metres=seed % 2)
    (folder / "job.toml").write_text("yield = 355\n[s21]\n")
    result = fepost.check(folder / "m.bdf", folder / "m.op2", job=folder / "job.toml")

    for element, part in zip(result.panels["element"], result.panels["part"], strict=True):
        if expected := part_of(tags[element - 1], built):
            assert part == expected, tags[element - 1]
        else:
            assert part != "top plating", tags[element - 1]

    widths = np.diff(built.lines)
    top = rows_of(result, "top plating thickness")
    assert len(top["actual"]) == len(widths) * len(c.spans)
    assert set(top["actual"].round(3)) <= {c.t, c.t + 3 * c.patch}
    assert top["required"].max() >= max(6, widths.max() / 100) - 1e-3

    stiffeners = len(built.roots) + c.to_nothing
    modulus = rows_of(result, "stiffener section modulus")
    assert len(modulus["actual"]) == stiffeners * len(c.spans) * len(built.skins)

    over_web = rows_of(result, "elements over the web")
    if c.meshed == "beam" and not c.opening and not c.to_nothing:
        assert over_web["actual"] == pytest.approx(len(built.zs) - 1, rel=0.01)

    flanges = rows_of(result, "girder flange width")
    longest = max(*c.spans, *np.diff(built.girders_y))
    if c.double:
        assert len(flanges["actual"]) == 0
    elif c.taper == 1:
        assert flanges["required"].max() == pytest.approx(0.4 * c.depth * (longest > 3000), abs=0.1)
        outstand = built._outstand if c.flange == "shell" else c.outstand
        possible = {"shell": [1, 2], "bar": [2], "rod": []}[c.flange] * np.array(outstand)
        possible = [*possible, *[c.t_web] * (c.edge_flange == "none")]
        known = flanges["actual"][~np.isnan(flanges["actual"])]
        assert np.isclose(known[:, None], possible, atol=0.1).any(axis=1).all()

    one_sided = c.flange == "shell" and c.edge_flange in ("inward", "outward") and not c.double
    edge_bays = 2 * (len(c.spans) + len(c.fields))
    assert (
        len(rows_of(result, "edge stress of an unsymmetrical flange")["actual"])
        == edge_bays * one_sided
    )


@pytest.mark.parametrize("seed", range(1, 15))
def test_the_members_are_those_that_were_built(seed, tmp_path):
    check_random_cover(seed, tmp_path)
