"""The table of the stiffeners that the rectangles are checked with."""

import numpy as np

from panel_extraction import thresholds as limits
from panel_extraction.framing.framing import Framing
from panel_extraction.framing.profiles import PROFILES, TROUGH
from panel_extraction.framing.single_profiles import readings
from panel_extraction.framing.stated_profiles import ENDS
from panel_extraction.rectangles.attachments import Attachments
from panel_extraction.rectangles.buckling_models import UP_A, BucklingModels
from panel_extraction.structure import SHELLS, EdgeStiffeners
from readers.common.arrays import Bools, Floats, Ints, take, with_reasons
from readers.common.groups import join

_LOOSE = (
    "an end of the stiffener rests on nothing; state its ends or a support line in the job file"
)
LUMPED = "the stiffener's section is named as lumped; give its lumping in the job file"


def stiffener_table(
    framing: Framing, models: BucklingModels, attached: Attachments, sense: Floats, excused: Bools
) -> tuple[EdgeStiffeners, Ints]:
    """The stiffeners of the stiffened rectangles, and their spans. `excused` is per bar."""
    drafts, spans = models.drafts, framing.spans
    rectangle, edge, found = attached.on_sides(drafts, slice(2))
    keep = ((models.model < UP_A) & ~models.plate_only)[rectangle] & ~excused[attached.bar[found]]
    owner, profiles = readings(framing.profiles)
    rows, reading = join(np.where(keep, attached.profile[found], -1), owner)
    rectangle, edge, attached = rectangle[rows], edge[rows], take(attached, found[rows])
    span, profiles = attached.span, take(profiles, reading)
    length = np.maximum(spans.length[span], drafts.size[rectangle, 0])
    bracketed = spans.tripping[span] < limits.BRACKETED * spans.length[span]
    tripping = np.where(bracketed, spans.tripping[span], length)
    stated_ends, given = profiles.snipes >= 0, profiles.tripping_span
    loose = spans.overhanging[span] & ~stated_ends
    # The buckling check can do with a hat section, unlike the requirements of UR S21.
    reason = np.where((profiles.kind == TROUGH) & (profiles.source != SHELLS), "", profiles.reason)
    table = EdgeStiffeners(
        rectangle,
        edge,
        element=spans.element[span],
        profile=PROFILES[profiles.kind],
        **{name: getattr(profiles, name) for name in ("hw", "tw", "bf", "tf", "df", "b1", "b2")},
        inside_trough=(profiles.kind == TROUGH) & (profiles.inside == attached.region),
        span=length,
        tripping_span=np.where(np.isnan(given), tripping, np.fmin(given, length)),
        ends=ENDS[np.where(stated_ends, profiles.snipes, spans.snipes[span])],
        side=attached.facing * sense[rectangle] + 0.0,
        yield_stress=spans.yield_stress[span],
        reason=with_reasons(reason, (loose, _LOOSE), (profiles.lumped_by_name, LUMPED)),
        source=profiles.source,
    )
    return table, span
