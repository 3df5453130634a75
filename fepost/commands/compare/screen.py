"""The screen that ends a comparison, made from its summary."""

from collections.abc import Mapping, Sequence

from fepost.commands.compare.table import CHANGES
from fepost.writers.json_file import Json
from fepost.writers.screen_text import aligned, blocks, counted, figure, paragraphs
from readers.common.text import first_few

_SHOWN = 5
_RUNS = ("before", "after")
_TITLES = ("panel", "element", "eta", "eta/allowable", "change", "case", "mode", "match", "centre")


def screen(summary: Json) -> str:
    counts = summary["counts"]
    changes = {word: counts[word.replace(" ", "_")] for word in reversed(CHANGES)}
    heading = [
        *((when.title(), _run(summary[when])) for when in _RUNS),
        ("Matched", _counts(summary["matches"])),
        ("Changes", _counts(changes)),
    ]
    notes = {
        "Also fails": summary["other_new_failures"],
        "Not compared": summary["checks_lost"],
        "Differences": summary["differences"],
        "Warnings": summary["warnings"],
    }
    new = counted(counts["new_failure"], "new failures")
    if others := summary["other_new_failures"]:
        new = f"{counted(len(others), 'checks')} newly failed (see Also fails); panels: {new}"
    return blocks(
        paragraphs(heading),
        _panels("New failures", summary["new_failures"], counts["new_failure"]),
        _panels("No longer assessed", summary["no_longer_assessed"], counts["no_longer_assessed"]),
        _panels("Cured", summary["cured"], counts["cured"]),
        _panels("Largest changes", summary["largest_changes"])
        or ["No matched panel changed its utilisation over the allowable."],
        paragraphs(
            [(label * (row == 0), text) for label in notes for row, text in enumerate(notes[label])]
        ),
        [f"{new}, {counts['cured']} cured. The later run: {summary['after']['verdict'].upper()}"],
    )


def _run(run: Json) -> str:
    counts = run["counts"]
    sizes = f"{counted(counts['panels'], 'panels')}, {counted(counts['load_cases'], 'load cases')}"
    return f"{run['source']}: {sizes}; {run['verdict']}"


def _counts(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{word}: {count}" for word, count in counts.items() if count) or "no panel"


def _mode(panel: Json) -> str:
    if panel["mode_after"] != "requirement":
        return str(panel["mode_after"] or "-")
    return first_few((panel["newly_fails_in"] or panel["fails_in_after"]).split("; "), 1)


def _panels(heading: str, panels: Sequence[Json], count: int = 0) -> list[str]:
    rows = [
        (
            str(panel["panel"] or f"was {panel['panel_before']}"),
            str(panel["element"] or f"was {panel['element_before']}"),
            *(
                ">".join(figure(panel[f"{name}_{when}"], ".3f") for when in _RUNS)
                for name in ("eta", "usage")
            ),
            figure(panel["usage_change"], "+.3f"),
            ">".join(dict.fromkeys(figure(panel[f"load_case_{when}"], ".0f") for when in _RUNS)),
            _mode(panel),
            panel["match"],
            ", ".join(str(round(panel[axis])) for axis in "xyz"),
        )
        for panel in panels[:_SHOWN]
    ]
    return aligned(heading + f", {_SHOWN} of {count}" * (count > _SHOWN), _TITLES, rows)
