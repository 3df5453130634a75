"""The interaction curves of one plate, found by asking its rule about other stresses.

Two of σx, σy and τ vary along rays from zero. The third stress, the pressure and the edge stress
ratios stay as they are. No formula is repeated here, so the curves hold for every rule.
"""

from dataclasses import dataclass, replace

import numpy as np

from fepost.commands.explain.replay import PlateReplay
from fepost.common.verdict import PASS, judge
from fepost.rules.interface import Loads, Rule, Utilisations
from readers.common.arrays import Bools, Floats, Ints, take

# Each stress, with the means that grow in proportion to it.
STRESSES = {
    "σx": ("sigma_x", "sigma_x_mean", "field_sigma_x"),
    "σy": ("sigma_y", "field_sigma_y"),
    "τ": ("tau",),
}
# What ends at each curve: the pass as a whole, the pass of each check, and η ≤ 1.
CURVES = ("pass", "plate", "overall", "stiffener", "capacity")
_RAYS = 46
_STEPS, _REFINEMENTS = 12, 3  # each refinement divides the step in which the limit lies
_FARTHEST = 1.6  # times the yield stress
_UNSTRESSED = 1e-3  # N/mm²


@dataclass(frozen=True, eq=False)
class Interaction:
    """Stresses in N/mm², compression positive."""

    names: tuple[str, str]  # keys of STRESSES
    applied: Floats  # (2,)
    reach: Floats  # (2,) the far corner of the region that was searched; signed like `applied`
    # By name in CURVES, (n, 2). NaN beyond `reach`, but "pass" stops there; 0 if never met.
    curves: dict[str, Floats]


def interaction(plate: PlateReplay, rule: Rule, allowable: float) -> Interaction | None:
    """None for a plate that has no utilisation."""
    if plate.loads is None or plate.found is None or np.isnan(plate.found.eta[0]):
        return None
    probe = _Probe(plate, plate.loads, rule, allowable)
    names = probe.weightiest()
    applied = np.array([probe.applied(name) for name in names])
    far = np.where(applied < -_UNSTRESSED, -1, 1) * _FARTHEST * plate.plates.yield_stress[0]
    on_axes = dict(zip(CURVES, probe.limits(names, np.diag(far)), strict=True))
    shown = np.maximum(on_axes["pass"], on_axes["capacity"])
    shown = np.where(shown > 0, shown, on_axes["plate"])
    reach = far * np.maximum(np.clip(1.35 * shown, 0.02, 1), 1.15 * np.abs(applied / far))

    # Towards the two far sides of the box, and through the applied stresses.
    own = np.arctan2(*np.abs(applied / reach)[::-1])
    angle = np.sort(np.append(np.linspace(0, np.pi / 2, _RAYS), [own, np.pi / 4]))
    ends = np.column_stack([np.cos(angle), np.sin(angle)])
    ends *= reach / ends.max(axis=1, keepdims=True)
    shares = probe.limits(names, ends)
    shares[1:][shares[1:] == 1] = np.nan
    return Interaction(
        names, applied, reach, dict(zip(CURVES, shares[..., None] * ends, strict=True))
    )


class _Probe:
    def __init__(self, plate: PlateReplay, loads: Loads, rule: Rule, allowable: float) -> None:
        self._plate, self._loads, self._rule, self._allowable = plate, loads, rule, allowable

    def applied(self, name: str) -> float:
        return float(getattr(self._loads, STRESSES[name][0])[0])

    def weightiest(self) -> tuple[str, str]:
        """The two stresses that give the largest utilisation alone."""
        alone = np.diag([self.applied(name) for name in STRESSES])
        loads = self._varied(tuple(STRESSES), alone)
        eta = self._checked(replace(loads, pressure=np.zeros(len(alone)))).eta
        least = len(alone) - 1 - np.nan_to_num(eta, nan=np.inf)[::-1].argmin()
        first, second = (name for at, name in enumerate(STRESSES) if at != least)
        return first, second

    def limits(self, names: tuple[str, ...], ends: Floats) -> Floats:
        """(curves, rays): the share of each ray up to which each criterion holds; 1 at most."""
        low, step = np.zeros((len(CURVES), len(ends))), 1.0
        for _ in range(_REFINEMENTS):
            step /= _STEPS
            shares = low[..., None] + step * np.arange(1, _STEPS + 1)
            stresses = (shares[..., None] * ends[:, None]).reshape(-1, len(names))
            holds = self._holds(self._checked(self._varied(names, stresses)), shares.shape)
            low += step * np.logical_and.accumulate(holds, axis=-1).sum(axis=-1)
        return np.where(low > 1 - step / 2, 1.0, low)

    def _holds(self, found: Utilisations, shape: tuple[int, ...]) -> Bools:
        parts = (found.eta_plate, found.eta_overall, found.eta_stiffener)
        criteria = [
            judge(found, self._allowable)[0] == PASS,
            *(~(eta > self._allowable) for eta in parts),
            ~(found.eta > 1),
        ]
        return np.stack([holds.reshape(shape)[at] for at, holds in enumerate(criteria)])

    def _varied(self, names: tuple[str, ...], stresses: Floats) -> Loads:
        loads, changes = take(self._loads, np.zeros(len(stresses), int)), {}
        for name, stress in zip(names, stresses.T, strict=True):
            applied = self.applied(name)
            for field in STRESSES[name]:
                given = getattr(loads, field)
                ratio = given / applied if abs(applied) > _UNSTRESSED else given * 0 + 1
                changes[field] = stress * ratio
        return replace(loads, **changes)

    def _checked(self, loads: Loads) -> Utilisations:
        """A copy of the plate for each row of the loads."""
        count, plates, stiffeners = len(loads.tau), self._plate.plates, self._plate.stiffeners
        same: Ints = np.zeros(count, int)
        options = {name: values[same] for name, values in plates.options.items()}
        columns = {name: v[same] for name, v in vars(plates).items() if name != "options"}
        copies = take(stiffeners, np.tile(np.arange(len(stiffeners)), count))
        copies = replace(copies, plate=np.repeat(np.arange(count), len(stiffeners)))
        return self._rule.prepare(replace(plates, **columns, options=options), copies)(loads)
