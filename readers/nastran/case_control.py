"""The subcases and sets of a deck's case control section."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from readers.common.errors import InputError

_COMMAND = re.compile(r"\s*([A-Za-z][A-Za-z0-9]*)\s*(?:\([^)]*\))?\s*=?\s*(.*?)\s*", re.S)
_STARTS = ("SUBCASE", "SUBCOM", "SYMCOM", "SYM", "REPCASE")
_TITLES = ("LABEL", "SUBTITLE", "TITLE")
# Loads that no PLOAD card describes: aerodynamic, matrix, dynamic and nonlinear.
_OTHER_LOADS = ("TRIM", "P2G", "DLOAD", "LOADSET", "CLOAD")
_OTHERS = ("SET", "SUBSEQ", "ANALYSIS", "METHOD")
_COMMANDS = (*_STARTS, *_TITLES, "LOAD", *_OTHER_LOADS, "SPC", *_OTHERS)


@dataclass(frozen=True)
class Subcase:
    id: int
    label: str = ""
    # (load set, factor) pairs; None where the loads cannot be told from the file.
    loads: tuple[tuple[int, float], ...] | None = ()
    constraint_set: int = 0


def stored_subcase(
    number: int, constraints: int, load: int, is_combined: bool, label: str
) -> Subcase:
    """A subcase as binary files keep it. Without a load set, its loads may be of another kind."""
    return Subcase(number, label, ((load, 1.0),) if load and not is_combined else None, constraints)


@dataclass(frozen=True)
class CaseControl:
    subcases: tuple[Subcase, ...]
    sets: dict[int, tuple[int, str]]  # id -> its line, and its list as written


@dataclass
class _Block:
    kind: str
    id: int
    place: int
    commands: dict[str, tuple[str, int]]  # name -> value, line


def read_case_control(lines: Sequence[str], place: Callable[[int], str]) -> CaseControl:
    """`lines` are those before BEGIN BULK, and `place` names one of them by its index."""
    first = next((n + 1 for n, line in enumerate(lines) if line.strip().upper() == "CEND"), 0)
    blocks, sets = [_Block("", 1, 0, {})], {}
    for number, name, value in _commands(lines, first):
        if name in _STARTS:
            blocks.append(_Block(name, _whole(value, name, place, number), number, {}))
        elif name != "SET":
            blocks[-1].commands[name] = value, number
        elif listed := re.fullmatch(r"(\d{1,16})\s*=(.*)", value):
            sets[int(listed[1])] = number, listed[2]
    if not lines:
        return CaseControl((), {})
    above, *own = blocks
    subcases: dict[int, Subcase] = {}
    plain: list[Subcase] = []
    for block in own or [replace(above, kind="SUBCASE")]:
        if block.id in subcases:
            raise InputError(
                f"{place(block.place)}: subcase {block.id} occurs twice. Renumber one."
            )
        subcase = _subcase(block, above, plain, place)
        if block.kind == "SUBCASE":
            plain.append(subcase)
        analysis, _ = (above.commands | block.commands).get("ANALYSIS", ("STAT", 0))
        is_static = analysis.upper().startswith(("STAT", "NLSTAT", "SAERO"))
        if is_static and not (own and "METHOD" in block.commands):  # which asks for eigenvalues
            subcases[block.id] = subcase
    return CaseControl(tuple(subcases.values()), sets)


def _commands(lines: Sequence[str], first: int) -> list[tuple[int, str, str]]:
    """Line, full name and value of the commands that matter. Four letters name a command."""
    found: list[tuple[int, str, list[str]]] = []
    continued = False
    for number, line in enumerate(lines[first:], first):
        if continued:
            found[-1][2].append(line)
        elif match := _COMMAND.fullmatch(line):
            word = re.sub(r"(?<=SUBCASE)\d+", "", match[1].upper())
            fits = (n for n in _COMMANDS if n == word or (len(word) >= 4 and n.startswith(word)))
            found.append((number, next(fits, ""), [match[1][len(word) :] + match[2]]))
        continued = bool(found) and found[-1][1] in ("SET", "SUBSEQ") and line.rstrip()[-1:] == ","
    return [(number, name, " ".join(parts)) for number, name, parts in found if name]


def _whole(value: str, name: str, place: Callable[[int], str], line: int) -> int:
    if not re.fullmatch(r"[0-9]{1,16}", value := value.strip(" ,")):
        raise InputError(f"{place(line)}: {name} needs a whole number, not {value!r}. Correct it.")
    return int(value)


def _subcase(
    block: _Block, above: _Block, earlier: list[Subcase], place: Callable[[int], str]
) -> Subcase:
    commands = above.commands | block.commands
    titles = (scope.commands.get(name, ("", 0))[0] for scope in (block, above) for name in _TITLES)
    load, constraint_set = (
        _whole(commands[name][0], name, place, commands[name][1]) if name in commands else 0
        for name in ("LOAD", "SPC")
    )
    subcase = Subcase(block.id, next(filter(None, titles), ""), None, constraint_set)
    if block.kind == "SUBCASE" and not any(name in commands for name in _OTHER_LOADS):
        return replace(subcase, loads=((load, 1.0),) if load else ())
    if block.kind == "SUBCASE" or not earlier:
        return subcase
    subcase = replace(subcase, constraint_set=earlier[-1].constraint_set)
    if block.kind == "SUBCOM" and "SUBSEQ" in commands:
        return replace(subcase, loads=_combined(commands["SUBSEQ"][0], earlier))
    return replace(subcase, loads=earlier[-1].loads) if block.kind == "REPCASE" else subcase


def _combined(sequence: str, earlier: list[Subcase]) -> tuple[tuple[int, float], ...] | None:
    """The loads of a SUBCOM. With fewer factors than subcases, solvers differ on which count."""
    try:
        factors = [float(word) for word in sequence.replace(",", " ").split()]
    except ValueError:
        return None
    if len(factors) != len(earlier) or any(subcase.loads is None for subcase in earlier):
        return None
    return tuple(
        (load, factor * scale)
        for subcase, factor in zip(earlier, factors, strict=True)
        for load, scale in subcase.loads or ()
    )
