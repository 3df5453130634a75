"""Restraints that may differ from one load case to the next."""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from readers.common.arrays import Ints
from readers.model import Restraints


class CaseRestraints(NamedTuple):
    common: Restraints
    by_case: Mapping[int, Restraints]  # empty if all cases are alike


def case_restraints(
    held: Mapping[int, Ints], table: Callable[[Ints], Restraints]
) -> CaseRestraints:
    """`held` numbers what each of at least one load case holds, ascending, as `table` takes it."""
    arrays = {id(freedoms): freedoms for freedoms in held.values()}
    content = {key: freedoms.tobytes() for key, freedoms in arrays.items()}
    distinct = {content[key]: freedoms for key, freedoms in arrays.items()}
    common = table(reduce(np.intersect1d, distinct.values()))
    if len(distinct) == 1:
        return CaseRestraints(common, {})
    tables = {key: table(freedoms) for key, freedoms in distinct.items()}
    return CaseRestraints(common, {case: tables[content[id(own)]] for case, own in held.items()})
