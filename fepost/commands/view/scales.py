"""From values to bands of colour, with the legend that explains them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import hsv_to_rgb, to_hex
from matplotlib.ticker import MaxNLocator

from fepost.common.text_codes import factorise
from fepost.writers import colours
from readers.common.arrays import Bools, Floats, Ints, Words

NO_VALUE, _ZERO = "#ffffff", "#e3ebf3"
# Paul Tol's muted scheme, which stays distinct in colour blindness, and holds no grey.
CATEGORIES = (
    *("#88ccee", "#44aa99", "#ddcc77", "#cc6677", "#5a4fb0"),
    *("#999933", "#aa4499", "#117733", "#882255"),
)
_MOST_BANDS = 10
_MOST_THICKNESSES, _RANGES = 36, 18
_TINTS = np.array([(0.85, 0.88), (0.9, 0.55), (0.38, 0.98)])  # saturation and value, in turn


@dataclass(frozen=True)
class Bar:
    colours: tuple[str, ...]
    ticks: tuple[tuple[float, str], ...]  # the place, counted in bands, and the text
    limit: int | None = None  # the place of the allowable
    relative: bool = False  # the ticks are shares of it


@dataclass(frozen=True, eq=False)
class Paint:
    """A colour for each row. The palette starts with the bar's colours; the others are named."""

    band: Ints
    bar: Bar | None = None
    swatches: tuple[tuple[str, str], ...] = ()  # colour and meaning

    @property
    def palette(self) -> tuple[str, ...]:
        return (*(self.bar.colours if self.bar else ()), *(colour for colour, _ in self.swatches))

    def over(self, rows: Bools, colour: str, meaning: str) -> "Paint":
        """With these rows in a colour of their own."""
        band = np.where(rows, len(self.palette), self.band)
        return replace(self, band=band, swatches=(*self.swatches, (colour, meaning)))

    def has(self, *wanted: str) -> Bools:
        """The rows in one of these colours."""
        return np.isin(self.palette, wanted)[self.band]

    def used_swatches(self, bands: Ints | None = None) -> list[tuple[str, str]]:
        counts = np.bincount(self.band if bands is None else bands, minlength=len(self.palette))
        first = len(self.palette) - len(self.swatches)
        return [swatch for swatch, n in zip(self.swatches, counts[first:], strict=True) if n]


def utilisation(eta: Floats, allowable: Floats, failed: Bools) -> Paint:
    """The ticks are utilisations where all rows share an allowable, else shares of it."""
    with np.errstate(over="ignore"):
        band = colours.bands(eta, allowable, np.where(failed, "fail", "pass"))
    known = allowable[~np.isnan(allowable)]
    shared = len(known) > 0 and known.min() == known.max()
    if shared:
        ticks = [f"{round(end * float(known[0]), 3):g}" for end in colours.BAND_ENDS]
    else:
        ticks = [f"{end:.0%}" for end in colours.BAND_ENDS]
    shades, marks = (*colours.PASSING, *colours.FAILING), tuple(enumerate(("0", *ticks, "∞")))
    return Paint(band, Bar(shades, marks, len(colours.PASSING), relative=not shared))


def numbers(values: Floats, *, signed: bool = False) -> Paint:
    """Colours that no one can take for a verdict. `signed` parts them at zero in any case."""
    finite = values[np.isfinite(values)]
    distinct = np.unique(finite.astype(np.float32))
    if len(distinct) == 0:
        distinct = np.zeros(1, np.float32)
    if signed or distinct[0] < 0 < distinct[-1]:
        return _signed(values, float(np.abs(distinct).max()) or 1.0)
    if len(distinct) <= _MOST_BANDS:
        band = np.searchsorted(distinct[1:] / 2 + distinct[:-1] / 2, values)
        ticks = tuple((place + 0.5, figure(value)) for place, value in enumerate(distinct))
        return Paint(band, Bar(_shades("viridis", len(distinct), 0.95, 0.15), ticks))
    ends = _round_ends(float(distinct[0]), float(distinct[-1]), _MOST_BANDS)
    bar = Bar(_shades("viridis", len(ends) - 1, 0.98, 0.1), tuple(enumerate(map(figure, ends))))
    return Paint(np.searchsorted(ends[1:-1], values), bar)


def thicknesses(values: Floats) -> Paint:
    """A colour for each value to 0.01 mm. Where there are too many, neighbours share one."""
    rounded = values.astype(float).round(2)
    distinct = np.unique(rounded[np.isfinite(rounded)])
    count = len(distinct) if len(distinct) <= _MOST_THICKNESSES else _RANGES
    groups = np.array_split(distinct, count) if count else []
    texts = [" to ".join(dict.fromkeys(map(figure, group[[0, -1]]))) + " mm" for group in groups]
    # The hues stop short of red and magenta, which mean a failure.
    tints = np.column_stack([np.linspace(0.13, 0.72, count), _TINTS[np.arange(count) % 3]])
    band = np.searchsorted([group[-1] for group in groups], rounded)
    paint = Paint(band, None, tuple(zip(map(to_hex, hsv_to_rgb(tints)), texts, strict=True)))
    return paint.over(~np.isfinite(rounded), NO_VALUE, "no value")


def _signed(values: Floats, reach: float) -> Paint:
    """Zero has a band of its own, so that no change never reads as a small one."""
    ends = _round_ends(0, reach, _MOST_BANDS // 2)[1:]
    count = len(ends)
    steps = np.searchsorted([ends[0] / 1000, *ends[:-1]], np.abs(values))
    shades = (*_shades("PRGn", count, 0.97, 0.63), _ZERO, *_shades("PRGn", count, 0.36, 0.04))
    ticks = [(count + 0.5, "0")]
    for step, end in enumerate(ends, start=1):
        ticks += [(count - step, figure(-end)), (count + 1 + step, figure(end))]
    return Paint(count + np.where(values < 0, -steps, steps), Bar(shades, tuple(sorted(ticks))))


def _round_ends(low: float, high: float, bands: int) -> Floats:
    return np.array(MaxNLocator(bands, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))


def words(values: Words, fixed: Mapping[str, str], order: Sequence[str] = ()) -> Paint:
    """A colour for each word: its `fixed` one, else the next of a scheme, first along `order`."""
    band, texts = factorise(values, {word: code for code, word in enumerate(order)})
    free = [text for text in texts if text and text not in fixed]
    scheme = CATEGORIES if len(free) <= len(CATEGORIES) else _shades("turbo", len(free), 0.05, 0.95)
    colour = {"": NO_VALUE, **dict(zip(free, scheme, strict=False)), **fixed}
    return Paint(band, None, tuple((colour[text], text or "none") for text in texts))


def figure(value: float) -> str:
    if np.isnan(value):
        return "no value"
    if np.isinf(value):
        return "∞" if value > 0 else "-∞"
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"


def eta_figure(value: float) -> str:
    return f"{value:.3f}" if value < 1000 else figure(value)


def _shades(name: str, count: int, first: float, last: float) -> tuple[str, ...]:
    return tuple(map(to_hex, colormaps[name](np.linspace(first, last, count))))
