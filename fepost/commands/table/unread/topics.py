"""What a column is about, told from the words of a header that names no known column."""

import re
from enum import Enum

from readers.cells.headers import is_unit, key, split_unit, unit_factor


class Topic(Enum):
    """The value says in a message what the column looks like."""

    OWN = "your own"
    UNKNOWN = "an input"
    SIZE = "a size or a material constant"
    LOAD = "a load"
    CORROSION = "a corrosion addition"
    NET = "a net thickness"
    GROSS = "a gross thickness"
    OPENING = "an opening"
    FACTOR = "a factor or a limit"
    POISSON = "Poisson's ratio, which is fixed at 0.3"
    SUPPORT = "a support"
    CURVE = "a curvature"
    SWITCH = "a limit on what carries load"
    STIFFENER = "a stiffener"
    COUNT = "a number of stiffeners"
    MATERIAL = "another material than steel"
    SIGN = "another sign convention"
    UNIT = "a unit"


def _any_of(words: str) -> re.Pattern[str]:
    """Patterns for whole words, singular or plural; _ stands for the gap within a phrase."""
    return re.compile(rf"\b({'|'.join(words.split()).replace('_', ' ')})s?\b")


_REMARK = _any_of("note remark comment description published bemerkung")
# Labels, although one of their words alone would be an input.
_IDIOM = _any_of(
    r"""load(ing)?_?(case|step|cond\w*|comb\w*|set|type|pattern|id|no|name|line)
    (frame|fr|node|date|[xyz])_end end_(frame|fr|node|date|[xyz]) limit_state cargo_(hold|tank)
    section_modulus (first|second|static)_moment moment_of_(inertia|area)
    ^(deck_height|height_(above|from|ab)_(bl|base\w*|keel))$ wave_(heading|direction)
    (mesh|element)_size weld_length (l|span)_(no|nr|id) ^(x_l|ps_sb)$
    ^((steel|panel|plate|total)_)?(weight|mass)_t$ ^unit_(weight|cost|price|no)$"""
)
_RESULT = _any_of(
    r"""eta\w* util\w* usage unity uf uc result status verdict score cr crit critical capacity
    resistance rd buckling_(factor|stress|load|mode|strength) slenderness vm (von)?mises
    (s|sig|sigma|stress)_eqv? (sig|sigma|tau)_el? equivalent_stress
    ^(rf|ok|reserve_factor|safety_margin|margin_of_safety|displacement)$
    fails_in deflection required_(t|thickness)
    (t|thickness)_(req|required|min) ^(a_b|b_t|s_t|hw_tw)$"""
)
_BAR = "(stiff(ener)?|long(itudinal)?)"
# The first that fits decides, so "corrosion margin" is no result, and "eta shear" no load.
_TOPICS = (
    (Topic.CORROSION, _any_of(r"[ck]or+o[sz]\w* t?corr? t_?[ck] ca wastage wear diminution")),
    (
        Topic.OPENING,
        _any_of(r"opening (man|rat|access|lightening)?hole cut_?out scallop perfor\w*"),
    ),
    (Topic.FACTOR, _any_of(r"allow(able|ed)? permissible perm limit target eta_?all")),
    (Topic.OWN, _RESULT),
    (Topic.SIGN, _any_of("sign convention positive")),
    (Topic.UNIT, _any_of("unit")),
    (Topic.POISSON, _any_of(r"poisson nu ν")),
    (Topic.FACTOR, _any_of(r"factor gamma\w* safety sf fos daf scale multiplier")),
    (
        Topic.LOAD,
        _any_of(
            r"""\w*press\w* \w*load(ing)? \w*stress(es)? sig sigma\w* tau\w* psi\w* shear force
            moment bending tension axial lateral head slam\w* slosh\w* impact
            cargo wave sea wheel hydrostatic draught (water|fill|tank)_level
            (container|stack)_(weight|mass) [pq] (?!my_)[snfm](x|y|z|xx|yy|xy)"""
        ),
    ),
    (Topic.CURVE, _any_of(r"curv\w*")),
    (Topic.SWITCH, _any_of(r"^(continuous|effective(ness)?|efficiency|included?|active)$")),
    (Topic.COUNT, _any_of(rf"(n|no|num|number)_(of_)?{_BAR} {_BAR}s?_(count|qty|quantity)")),
    (Topic.STIFFENER, _any_of(rf"^{_BAR}s?(_(type|size|profile|section|name))?$")),
    (Topic.SUPPORT, _any_of(r"edge end boundar\w+ support\w* bc fixity connection snip\w* free")),
    (Topic.MATERIAL, _any_of("material mat grade alloy")),
)
_NET, _GROSS = _any_of("t?net netto"), _any_of("t?gross grs brutto (as)?built nominal")
_LABEL = _any_of(
    r"""id no nr num number item pos position index idx row line seq order count qty quantity
    name label tag mark code key ref reference source type kind class category group set family
    panel plate element elem eid node pid prop property member part piece stiffener longitudinal
    girder strake bay field frame fr spant station section deck level tier tank hold compartment
    zone region area block module location loc place side cover hatch bulkhead bhd floor
    ship vessel hull yard project job model mesh run case lc subcase step condition combination
    scenario variant option alternative design test specimen sample trial iteration proposal
    drawing dwg sheet page table figure fig clause rule rev revision version issue edition
    date time year month week day by author engineer checked approved reviewed priority rank flag
    colou?r weight mass volume density cost price temp temperature aspect alpha beta lambda
    inertia i[xyz]{1,2} [wz](el|pl|p|f) sm na az
    x y z xc yc zc cx cy cz cog coord\w* centre center centroid elevation
    [xyz](min|max|start|end|pos) [lvt]cg aft fwd fore port stbd starboard start stop heading
    g?uid uuid serial batch lot pcs sfi wbs imo assembly segment object entity layer system
    phase stage iter sort ver timestamp created modified updated perimeter
    nummer spt feld gewicht fläche zeichnung vekt ramme
    structure surface from to hand calc check
    expected previous old puls my mine own user custom extra misc info"""
)
# Beside one of these, a label only says whose it is: "deck thickness", "frame spacing".
_SIZE = _any_of(
    r"""[abehlrst] [hbtd][wfp] thick\w* thk width breadth length height depth span spacing pitch
    radius dia diameter size yield reh fy modulus young imperf\w* eccentric\w* offset
    add\w* deduct\w* reduc\w* loss margin allowance"""
)
# The known columns that a header may repeat. The first that fits decides.
_REPEATS = (
    *((_any_of(name), (name,)) for name in ("hw", "tw", "bf", "tf", "span")),
    (_any_of("flange"), ("bf", "tf")),
    (_any_of("web"), ("hw", "tw")),
    (_any_of(r"t tp thick\w* thk t?net t?gross"), ("t",)),
    (_any_of("[abls] length width breadth spacing pitch"), ("a", "b", "span", "spacing", "width")),
    (_any_of("r radius"), ("radius",)),
    (_any_of("e young modulus"), ("modulus",)),
    (_any_of("yield reh fy"), ("yield", "yield_stiffener")),
    (_any_of(_BAR), ("count", "hw")),
)
_LOAD_UNITS = ("MPa", "N", "Nmm", "N/mm")
_LONGEST_HEADER = 200


def words_of(header: str) -> tuple[str, str]:
    """The words in lower case, with spaces between them and without digits; and the unit."""
    header = header[:_LONGEST_HEADER]
    stem, unit = split_unit(header)
    if not (unit and is_unit(unit)):
        stem, unit = key(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header)), ""
    return " ".join(re.findall(r"[^\W\d_]+", stem)), unit


def is_remark(header: str) -> bool:
    """The user has said that it is no input."""
    return header.lstrip().startswith("#") or bool(_REMARK.search(words_of(header)[0]))


def topic_of(header: str) -> Topic:
    if is_remark(header):
        return Topic.OWN
    words, unit = words_of(header)
    words = _IDIOM.sub("label", words)
    if topic := next((topic for topic, pattern in _TOPICS if pattern.search(words)), None):
        return topic
    loading = unit and any(unit_factor(unit, other) is not None for other in _LOAD_UNITS)
    is_label = _LABEL.search(words) and not _SIZE.search(words)
    if is_label and (words == "weight" or not loading):
        return Topic.OWN
    sizes = ((Topic.NET, _NET), (Topic.GROSS, _GROSS), (Topic.SIZE, _SIZE))
    return next((topic for topic, pattern in sizes if pattern.search(words)), Topic.UNKNOWN)


def may_repeat(header: str) -> tuple[str, ...]:
    """The known sizes of which this header may be another name."""
    words = words_of(header)[0]
    return next((names for pattern, names in _REPEATS if pattern.search(words)), ())
