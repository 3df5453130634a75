"""The blocks of nodes, elements, real constants and components in a .cdb archive."""

import numpy as np

from readers.ansys.cdb_commands import WRITE_AGAIN, Command, split_columns, without_end_mark
from readers.ansys.database import ELEMENT_COLUMNS, MOST_NODES
from readers.common.arrays import Floats, Ints
from readers.common.scanning import character_rows, follow_chain, real_numbers, whole_numbers

_ATTRIBUTES = 11  # before the nodes in a SOLID block
_MOST_REALS = 10_000


def node_block(command: Command) -> Floats:
    """Number, coordinates and angles. Up to three integers come before the coordinates."""
    widths, rows = command.block()
    columns = split_columns(without_end_mark(rows)[0], widths)
    reals = [column for column in columns[1:] if column.shape[1] == widths[-1]][-6:]
    table = np.zeros((len(columns[0]), 7))
    table[:, 0] = whole_numbers(columns[0])
    for index, column in enumerate(reals, 1):
        if (column > 32).any():
            table[:, index] = real_numbers(column)
    return table


def integer_block(command: Command, *, closed: bool = True) -> Ints:
    widths, rows = command.block()
    if closed:
        rows, is_closed = without_end_mark(rows)
        if not is_closed:
            command.refuse(f"does not end with -1: the file is cut short. {WRITE_AGAIN}")
    return np.column_stack([whole_numbers(column) for column in split_columns(rows, widths)])


def element_block(command: Command) -> Ints:
    if command.word(1) not in ("SOLID", ""):
        command.refuse(f"has the layout {command.word(1)[:20]}, which is not read. {WRITE_AGAIN}")
    table = integer_block(command)
    width = table.shape[1]
    if command.word(1):
        counts, lead, order = table[:, 8], _ATTRIBUTES, [10, 0, 1, 2, 3]
    else:  # one number stands for the type and the section
        counts, lead, order = np.full(len(table), command.whole(0)), 5, [0, 3, 1, 2, 1]
    lines = -(-(lead + np.clip(counts, 1, 100)) // width)
    first = follow_chain(lines)
    if lines[first].sum() != len(table) or (counts[first] < 1).any():
        command.refuse(f"has an element that is not whole. {WRITE_AGAIN}")
    nodes = table.take((first * width + lead)[:, None] + np.arange(MOST_NODES), mode="clip")
    nodes *= np.arange(MOST_NODES) < counts[first, None]
    return np.column_stack([table[first][:, order], nodes]).reshape(-1, ELEMENT_COLUMNS)


def real_block(command: Command) -> dict[int, Floats]:
    """Each set is its number, its count and six values, then seven values to a line."""
    widths, _ = command.block(2)
    lines = [line for line in command.data.split("\n") if line.strip()][2:]
    rows = character_rows("\n".join(lines).encode("ascii", "replace"), sum(widths) + widths[-1])
    sets, row, lead = {}, 0, sum(widths[:2])
    while row < len(rows):
        number, count = whole_numbers(rows[row, :lead].reshape(2, -1)).tolist()
        more = max(0, min(count, _MOST_REALS)) // 7
        parts = rows[row, lead : sum(widths)], rows[row + 1 : row + 1 + more, : 7 * widths[-1]]
        sets[number] = real_numbers(np.append(*parts).reshape(-1, widths[-1]))[:count]
        row += 1 + more
    return sets
