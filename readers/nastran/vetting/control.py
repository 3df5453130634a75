"""The statements before BEGIN BULK: file management, executive and case control."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from readers.model import Unknown
from readers.nastran.case_control import COMMANDS
from readers.nastran.numbers import number_or_word
from readers.nastran.vetting.card_names import names
from readers.nastran.vetting.parameters import Parameter

_STATEMENT = re.compile(r"\s*([A-Z][A-Z0-9_]*)\s*(?:\(([^)]*)\))?[\s=,]*(.*?)\s*", re.S)
_CELL = re.compile(r"(?:SYSTEM\s*\(\s*(\d+)\s*\)|([A-Z]\w*))\s*(?:=\s*[^\s,]+)?")
_ID = re.compile(r"[0-9]{1,16}")
_ABOVE, _COMBINATION = -1, -2  # blocks of the case control that are no subcases
_SHORTEST = 4  # letters that name a command

_FREE_TEXT = names("ID LABEL SUBTITLE TITLE")
_STARTS = ("SUBCASE", "SUBCOM", "REPCASE")
# Command that is read -> the options that it may have in brackets.
READ_COMMANDS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys((*_STARTS, "SUBSEQ", "LOAD", "SPC", "MPC", "ANALYSIS"), ()),
    **dict.fromkeys(("TRIM", "P2G", "DLOAD", "LOADSET", "CLOAD"), ()),
    **dict.fromkeys(("DEFORM", "NSM", "SUPORT1", "NLPARM"), ()),
    "TEMPERATURE": ("LOAD", "INIT", "MAT", "BOTH"),
    "METHOD": ("STRU", "FLUI", "BOTH", "COUP"),
}
_CONTACT = ("BCONTACT", "BCSET", "BGSET")
_DMAP = ("ALTER", "COMPILE", "MALTER")
_RUNNING = names("""
    APP ASSIGN CHECK CPU DBCLEAN DBDICT DBDIR DIAG DOMAINSOLVER ECHO ECHOOFF ECHOON ENDALTER EXPAND
    FORMAT GEOMCHECK INIT LINE LINES MAXLINES MEMORY MSGLMT NPROC OUTFILE OUTPUT PAGE PROJ PROJECT
    RESPRINT RESULTS SCREEN SMETHOD SOLVTYP SPARSESOLVER SYSSETTING TIME TMPDIR UNITS
""")
_OUTPUT = names("""
    ACCELERATION AEROF APRESSURE BCRESULTS BGRESULTS BOLTRESULTS BOUTPUT CFAILURE CONTF CSTRAIN
    CSTRESS DISPLACEMENT EDE EKE ELDATA ELFORCE ELSDCON ELSTRAIN ELSTRESS ELSTRN ELSUM ENERGY
    ENTHALPY EQUILIBRIUM ERP ESE FEMCHECK FLUX FORCE GKRESULTS GPDISCONT GPFORCE GPKE GPRSORT
    GPSDCON GPSTRAIN GPSTRESS GROUNDCHECK GSTRESS HDOT HTFLOW MAXMIN MEFFMASS MODALKE MODALSE
    MONITOR MPCFORCES MPFACTOR NLLOAD NLSTRESS OFREQUENCY OLOAD OMODES OTEMP OTIME PFRESULTS PLOTID
    PLSTRN POST PRESSURE SACCELERATION SDISPLACEMENT SET SETP SETS SHELLTHK SPCFORCES STRAIN STRESS
    STRFIELD STRN STRS SURFACE SVECTOR SVELOCITY THERMAL THICKNESS THSTRN VECTOR VELOCITY VOLUME
    WEIGHTCHECK XYPEAK XYPLOT XYPRINT XYPUNCH
""")
# Other analyses, the solver's methods, and what acts only through cards that are reported.
_STEERING = names("""
    AECONFIG AESYMXY AESYMXZ AUTOSPC B2GG B2PP CMETHOD DESGLB DESOBJ DESSUB DSAPRT FMETHOD FREQUENCY
    GUST IC K2PP K42GG LOADNAME M2PP MODESELECT MODSEL NLADAPT NLCNTL NLMON NLOPRM NLOUT NLSTEP
    NONLINEAR RANDOM RCROSS RESVEC RIGID RMETHOD SDAMPING SEALL SEDR SEQDEP STATSUB SUPER TFL TSTEP
    TSTEPNL WEIGHT
""")
_HARMLESS = sorted(_FREE_TEXT | _RUNNING | _OUTPUT | _STEERING)
_NAMES = (
    *COMMANDS,
    *READ_COMMANDS,
    *_CONTACT,
    *_DMAP,
    "CEND",
    "NASTRAN",
    "PARAM",
    "SOL",
    "SOLUTION",
    *_HARMLESS,
)
# Options of harmless statements that bring in matrices, or change how the cards are cut.
_RISKY = re.compile(r"\b(H3DDMIG|H3DCDS|UPDATE|TABSTOPS)\b")
# Cyclic symmetry, explicit dynamics and a user's own sequence are not among these. An optimisation
# is reported by its cards.
_SOLUTIONS = names("""
    1 3 5 24 61 66 101 103 105 106 107 108 109 110 111 112 129 144 145 146 153 159 200 400 401 402
    601 AESTAT BUCKLING DESOPT LINEAR LIST MODAL MODES NLSTATIC NLSTATICS NLTRAN NOLIST NONLIN
    NONLINEAR NOREF PRESTRESS REF SEAERO SEBUCKL SEDCEIG SEDFREQ SEDTRAN SEFLUTTR SEMCEIG SEMFREQ
    SEMODES SEMTRAN SESTATIC SESTATICS STATIC STATICS
""")
_ANALYSES = names(
    "BUCK DCEI DFRE DIVE DTRA FATI FLUT HEAT HSTA HTRA MCEI MFRE MODE MTRA NLST NLTR RAND SAER STAT"
)


@dataclass
class Settings:
    """What a file holds beside the cards of its model."""

    unknown: list[Unknown] = field(default_factory=list)
    contact: list[Unknown] = field(default_factory=list)  # commands that switch it on
    parameters: list[Parameter] = field(default_factory=list)
    equation_sets: dict[int, int] = field(default_factory=dict)  # subcase -> its MPC, or 0
    glue_sets: dict[int, int] = field(default_factory=dict)  # the same for BGSET


class _Statement(NamedTuple):
    line: int
    name: str  # in full
    options: str
    value: str


def read_settings(lines: Sequence[str], place: Callable[[int], str]) -> Settings:
    """`place` names one of the lines by its index."""
    statements = list(_statements(lines))
    first = next((n + 1 for n, line in enumerate(lines) if line.strip().upper() == "CEND"), 0)
    commands = [statement for statement in statements if statement.line >= first]
    settings = Settings(
        equation_sets=_chosen(commands, "MPC"), glue_sets=_chosen(commands, "BGSET")
    )
    # DMAP and the plotter have languages of their own. The first is reported where it starts.
    is_altered = is_plotting = False
    for statement in statements:
        line, name, options, value = statement
        is_altered = line < first and (is_altered or name in _DMAP)
        if name in ("OUTPUT", *_STARTS):
            is_plotting = name == "OUTPUT" and options in ("PLOT", "XYPLOT", "XYOUT")
        if name in ("PARAM", "NASTRAN"):
            settings.parameters += _parameters(statement, place(line))
        elif name in _CONTACT and (value.isdigit() or value in ("NONE", "ALLBODY")):
            settings.contact += [Unknown(name, place(line))] * (value not in ("NONE", "0"))
        elif (name in _NAMES or not (is_altered or is_plotting)) and (
            odd := _oddity(statement, is_case_control=line >= first)
        ):
            settings.unknown.append(Unknown(odd, place(line)))
    return settings


def _oddity(statement: _Statement, is_case_control: bool) -> str:
    """The name under which the statement is reported; "" if it is understood or harmless."""
    _, name, options, value = statement
    if name in ("SOL", "SOLUTION"):
        return "" if _SOLUTIONS.issuperset(re.split(r"[\s,]+", value)) else f"SOL {value}"
    if name in ("ASSIGN", "SYSSETTING") and (risky := _RISKY.search(f"{options} {value}")):
        return f"{name}, {risky[1]}"
    if name not in READ_COMMANDS or not is_case_control:
        return "" if name in (*_HARMLESS, "CEND") else name
    if not all(word.startswith(READ_COMMANDS[name]) for word in re.findall(r"\w+", options)):
        return f"{name}({options})"
    is_odd = {"ANALYSIS": value[:4] not in _ANALYSES, "MPC": not _ID.fullmatch(value)}
    return f"{name} = {value}" if is_odd.get(name) else ""


def _parameters(statement: _Statement, place: str) -> list[Parameter]:
    if statement.name == "NASTRAN":
        cells = _CELL.findall(statement.value)
        return [Parameter("NASTRAN", number or name, (), place) for number, name in cells]
    name, *values = re.split(r"[\s,=]+", statement.value)
    return [Parameter("PARAM", name, tuple(map(number_or_word, values)), place)]


def _chosen(statements: Iterable[_Statement], command: str) -> dict[int, int]:
    """A subcase takes the set that stands above all subcases, unless it has its own."""
    chosen, block = {_ABOVE: 0}, _ABOVE
    for _, name, _, value in statements:
        if name in _STARTS:
            block = int(value) if name == "SUBCASE" and _ID.fullmatch(value) else _COMBINATION
            chosen[block] = chosen[_ABOVE]
        elif name == command and _ID.fullmatch(value):
            chosen[block] = int(value)
    return {number: one for number, one in chosen.items() if number >= 0} or {1: chosen[_ABOVE]}


def _statements(lines: Sequence[str]) -> Iterator[_Statement]:
    number = 0
    while number < len(lines):
        start, text = number, lines[number].strip().upper()
        number += 1
        if text.startswith("%"):  # OptiStruct's symbols, which are refused where a card uses them
            continue
        text = re.sub(r"^SUBCASE(?=\d)", "SUBCASE ", text)
        if not (match := _STATEMENT.fullmatch(text)):
            yield _Statement(start, text[:20], "", "")
            continue
        name, parts = _full_name(match[1]), [text]
        while number < len(lines) and _goes_on(name, parts, lines[number]):
            parts.append(lines[number].strip().upper())
            number += 1
        match = _STATEMENT.fullmatch(" ".join(parts)) or match
        yield _Statement(start, name, (match[2] or "").strip(), match[3].rstrip(", "))


def _goes_on(name: str, parts: list[str], following: str) -> bool:
    if name in ("SET", "SETP", "SUBSEQ"):
        return parts[-1].endswith(",") or following.lstrip()[:1].isdigit()
    if name in _FREE_TEXT or name in READ_COMMANDS or name == "PARAM":
        return False
    if _full_name(re.split(r"\W", following.strip().upper())[0]) in ("CEND", *READ_COMMANDS):
        return False
    return parts[-1].endswith(",") or sum(part.count("'") for part in parts) % 2 == 1


def _full_name(word: str) -> str:
    """Four letters name a command. An output request may also have a plural's ending."""
    if word in _NAMES or len(word) < _SHORTEST:
        return word
    longer = (name for name in _NAMES if name.startswith(word))
    shorter = (name for name in _OUTPUT if word in (f"{name}S", f"{name}ES"))
    return next(longer, None) or next(shorter, word)
