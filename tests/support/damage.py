"""Cut and corrupt files at seeded places, and compare what is read from them."""

from dataclasses import fields

import numpy as np

from readers.common.errors import InputError

FIELDS = ("stress", "pressure", "beam_stress", "displacements")


def contents(solved):
    """Everything that was read, as arrays by name. Every field of every load case is read."""
    model = solved.model
    found = {"node_ids": model.node_ids, "points": model.points, "linked": model.linked_nodes}
    for name in ("shells", "beams", "sections", "restraints"):
        table = getattr(model, name)
        found |= {f"{name}.{f.name}": getattr(table, f.name) for f in fields(table)}
    found |= {f"set {name}": members for name, members in model.sets.items()}
    for case in (*solved.load_cases, *solved.unsolved):
        found[f"label {case.id}"] = np.array(case.label)
        found |= {f"{n} {case.id}": getattr(case, n)() for n in FIELDS if getattr(case, n)}
    return found


def assert_same(found, expected, tolerance=1e-12):
    """`tolerance` is a share of each array's largest value."""
    assert found.keys() == expected.keys()
    for name, values in expected.items():
        if values.dtype.kind == "f":
            scale = np.abs(values[np.isfinite(values)]).max(initial=0)
            np.testing.assert_allclose(found[name], values, 0, tolerance * scale, err_msg=name)
        else:
            np.testing.assert_array_equal(found[name], values, err_msg=name)


def cuts(data, count, seed=0):
    return (data[:end] for end in np.random.default_rng(seed).integers(1, len(data), count))


def corruptions(data, count, seed=0):
    """A few bytes overwritten, zeroed, set, dropped or repeated."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        at, size = int(random.integers(len(data))), int(random.choice([1, 1, 4, 16, 300]))
        patches = random.bytes(size), bytes(size), b"\xff" * size, b"", data[at : at + size] * 2
        yield data[:at] + patches[random.integers(len(patches))] + data[at + size :]


def survivors(path, versions, read):
    """The contents of each version that is not refused. Any other error fails the test."""
    for version in versions:
        path.write_bytes(version)
        try:
            yield contents(read(path))
        except InputError as refusal:
            message = str(refusal)
        else:
            continue
        assert path.name in message
