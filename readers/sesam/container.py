"""How a Sesam file stores its records, told from its first bytes."""

import re

from readers.common.text import as_ascii_superset

_TEXT_RECORD = re.compile(
    rb"(?:^|[\r\n])(?:IDENT   |HIERARCH|DATE    |TEXT    |GNODE   |GCOORD  )"
    rb"(?: +-?\d+\.\d*(?:[ED][-+]\d\d)?){3}",
    re.IGNORECASE,
)


def container_of(head: bytes) -> str | None:
    """How the records are stored: "SIN", "SIU" or "text"."""
    if head[4:12] == b"NORSAM  ":
        return "SIN"
    if re.match(rb"K\x18[A-Z][A-Z0-9 ]{7}", head):
        return "SIU"
    return "text" if _TEXT_RECORD.search(as_ascii_superset(head[:4096])) else None
