"""The screen that ends a sizing, made from its summary."""

from collections.abc import Mapping

from fepost.writers.json_file import Json
from fepost.writers.screen_text import aligned, blocks, counted, figure, listed, paragraphs

_SHOWN = 5


def screen(summary: Json) -> str:
    assumed = [("" if row else "Assumed", text) for row, text in enumerate(summary["assumptions"])]
    return blocks(
        paragraphs(_totals(summary)),
        _increases(summary),
        paragraphs([*_doubts(summary), *assumed]),
    )


def _totals(summary: Json) -> list[tuple[str, str]]:
    counts, options, mass = summary["counts"], summary["options"], summary["mass_kg"]
    actions = {
        "to thicken": counts["thicken"],
        "may be thinner": counts["thin"],
        "stay": counts["keep"],
        "need a new profile": counts["new_profile"],
        "have no cure": counts["no_cure"],
        "not sized": counts["not_sized"],
    }
    listed = ", ".join(f"{count} {action}" for action, count in actions.items() if count)
    cases = counted(counts["load_cases"], "load cases")
    entries = [
        ("Sized by", f"{', '.join(options['rules'])} in {cases}, in steps of {options['step']} mm"),
        ("Panels", f"{counts['panels']}: {listed or 'none'}"),
        ("Steel", f"{_steel(mass['thickness_alone'])}, by thickness alone"),
    ]
    if counts["with_profile"]:
        source = options["catalogue"] or "the built-in catalogue"
        panels = counted(counts["with_profile"], "panels")
        entries.append(("", f"{_steel(mass['with_profiles'])}, with profiles in {panels}"))
        entries.append(("Profiles", f"{options['profiles']} from {source}"))
    return entries


def _steel(mass: Mapping[str, float]) -> str:
    return f"{mass['added']:.0f} kg to add and {mass['spare']:.0f} kg to spare"


def _increases(summary: Json) -> list[str]:
    rows = [
        (
            *(str(panel[name]) for name in ("panel", "element")),
            *(figure(panel[name], "g") for name in ("t", "t_required")),
            *(figure(panel[name], ".3f") for name in ("eta_now", "eta_sized")),
            panel["governs"],
            panel["profile_required"]
            and f"{panel['profile_required']} on {panel['t_with_profile']:g} mm",
        )
        for panel in summary["largest_increases"][:_SHOWN]
    ]
    titles = ("panel", "element", "t", "t_required", "eta now", "eta sized", "governs", "or")
    return aligned("Largest increases", titles, rows)


def _doubts(summary: Json) -> list[tuple[str, str]]:
    reasons = [
        f"{counted(group['count'], 'panels')} (element {group['first_element']}): {group['reason']}"
        for group in summary["reasons"]
    ]
    gaps = [f"{counted(g['count'], g['what'])}: {g['reason']}" for g in summary["not_assessed"]]
    lists = {
        "Reasons": reasons,
        "Not cured": summary["not_cured"],
        "Not assessed": gaps,
        "Warnings": summary["warnings"],
    }
    return [line for label, texts in lists.items() for line in listed(label, texts, "sizing.json")]
