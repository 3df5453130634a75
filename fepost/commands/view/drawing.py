"""The heading, legend and cards as images. Drawn here since VTK's own fonts lack η and σ."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from PIL import Image, ImageDraw, ImageFont

from fepost.commands.view.captions import Heading
from fepost.commands.view.cards import Card
from fepost.commands.view.scales import Bar
from fepost.writers import colours
from readers.common.text import printable

INK, MUTED, RULE, PAPER = "#1c2530", "#5b6773", "#c9d0d7", "#ffffff"
MARGIN = 24
CARD_WIDTH = 310
MARKS = "◆→▭●"  # a meaning that begins with one is shown by it, in place of a box of colour
_MOST_SWATCHES = 44
Point = tuple[float, float]


@cache
def _font(pixels: int, bold: bool) -> ImageFont.FreeTypeFont:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return ImageFont.truetype(str(Path(get_data_path(), "fonts", "ttf", name)), pixels)


class Canvas:
    """A transparent image that is drawn on in points, `scale` pixels each, from its top left."""

    def __init__(self, width: float, height: float, scale: float, fill: str = "#ffffff00") -> None:
        self.scale = scale
        self.image = Image.new("RGBA", (round(width * scale), round(height * scale)), fill)
        self._draw = ImageDraw.Draw(self.image)

    def _pixels(self, *points: Point) -> list[Point]:
        return [(x * self.scale, y * self.scale) for x, y in points]

    def width_of(self, text: str, size: float, bold: bool = False) -> float:
        return _font(round(size * self.scale), bold).getlength(text) / self.scale

    def text(
        self,
        at: Point,
        text: str,
        size: float,
        colour: str = INK,
        *,
        bold: bool = False,
        anchor: str = "lm",
    ) -> None:
        font = _font(round(size * self.scale), bold)
        self._draw.text(self._pixels(at)[0], printable(text), colour, font, anchor)

    def wrapped(self, text: str, size: float, width: float) -> Iterator[str]:
        line = ""
        for word in text[:600].split(" "):
            if line and self.width_of(f"{line} {word}", size) > width:
                yield line.rstrip(" ·")
                line = ""
            line = f"{line} {word}".lstrip(" ·")
        yield line

    def box(
        self, one: Point, other: Point, fill: str, outline: str | None = None, radius: float = 0
    ) -> None:
        line = max(1, round(self.scale))
        self._draw.rounded_rectangle(
            self._pixels(one, other), round(radius * self.scale), fill, outline, line
        )

    def line(self, points: Sequence[Point], colour: str, width: float = 1) -> None:
        self._draw.line(self._pixels(*points), colour, max(1, round(width * self.scale)))

    def dot(self, at: Point, radius: float, fill: str, outline: str) -> None:
        x, y = at
        corners = self._pixels((x - radius, y - radius), (x + radius, y + radius))
        self._draw.ellipse(corners, fill, outline, max(1, round(1.3 * self.scale)))

    def badge(self, right: float, y: float, status: str, size: float) -> float:
        """Returns its left end."""
        left = right - self.width_of(status.upper(), size, True) - 1.4 * size
        self.box(
            (left, y - 0.9 * size), (right, y + 0.9 * size), colours.STATUS[status].ink, radius=4
        )
        self.text(((left + right) / 2, y), status.upper(), size, PAPER, bold=True, anchor="mm")
        return left


def draw_heading(heading: Heading, width: float, scale: float) -> Image.Image:
    ruler = Canvas(1, 1, scale)
    lines = [part for line in heading.lines for part in ruler.wrapped(line, 14, width - 2 * MARGIN)]
    canvas = Canvas(width, 58 + 21 * len(lines), scale, PAPER)
    canvas.text((MARGIN, 30), heading.title, 21, bold=True)
    if heading.verdict:
        left = canvas.badge(width - MARGIN, 30, heading.verdict, 14) - 10
        room = left - MARGIN - canvas.width_of(heading.title, 21, True) - 20
        texts = [f"Whole run: {heading.cause}"] * bool(heading.cause) + ["Whole run", ""]
        text = next(text for text in texts if not text or canvas.width_of(text, 14) < room)
        canvas.text((left, 30), text, 14, MUTED, anchor="rm")
    for index, line in enumerate(lines):
        canvas.text((MARGIN, 59 + 21 * index), line, 14, MUTED)
    return canvas.image


def draw_notice(notice: str, width: float, scale: float) -> Image.Image:
    lines = list(Canvas(1, 1, scale).wrapped(notice, 18, width - 40))
    canvas = Canvas(width + 1, 27 * len(lines) + 33, scale)
    canvas.box((0, 0), (width, 27 * len(lines) + 32), PAPER, RULE, 6)
    for index, line in enumerate(lines):
        canvas.text((width / 2, 29 + 27 * index), line, 18, anchor="mm")
    return canvas.image


def draw_legend(
    bar: Bar | None, swatches: Sequence[tuple[str, str]], width: float, scale: float
) -> Image.Image:
    """The bar, then the swatches beside it and in further rows."""
    if len(swatches) > _MOST_SWATCHES:
        more = (PAPER, f"and {len(swatches) - _MOST_SWATCHES} more: click a panel")
        swatches = [*swatches[: _MOST_SWATCHES - 3], more, *swatches[-3:]]
    ruler, top = Canvas(1, 1, scale), 28 if bar else 12
    step = min(56.0, (width - 2 * MARGIN - 30) / len(bar.colours)) if bar else 0
    x, y = MARGIN + (step * len(bar.colours) + 60 if bar else 0), top
    places = []
    for _, meaning in swatches:
        length = 28 + ruler.width_of(meaning.lstrip(MARKS), 14)
        if x + length > width - MARGIN:
            x, y = MARGIN, y + (48 if bar and y == top else 26)
        places.append((x, y))
        x += length + 24
    canvas = Canvas(width, y + (52 if bar and y == top else 36), scale, PAPER)
    if bar:
        _draw_bar(canvas, bar, top, step)
    for (colour, meaning), (x, y) in zip(swatches, places, strict=True):
        if meaning[0] in MARKS:
            canvas.text((x + 10, y + 8), meaning[0], 20, colour, bold=True, anchor="mm")
        else:
            canvas.box((x, y), (x + 20, y + 18), colour, MUTED, 2)
        canvas.text((x + 28, y + 9), meaning.lstrip(MARKS), 14)
    return canvas.image


def _draw_bar(canvas: Canvas, bar: Bar, top: float, step: float) -> None:
    start, gap = MARGIN + 10, 0 if bar.limit is None else 10

    def place(tick: float) -> float:
        return start + tick * step + (gap if tick >= (bar.limit or 0) else 0)

    for index, colour in enumerate(bar.colours):
        canvas.box((place(index), top), (place(index) + step, top + 18), colour)
    for at, tick in bar.ticks:
        x = place(at) - (gap / 2 if at == bar.limit else 0)
        canvas.text((x, top + 32), tick, 13, bold=at == bar.limit, anchor="mm")
        if at == bar.limit:
            canvas.line([(x, top - 5), (x, top + 23)], INK, 2)
            canvas.text((x, top - 15), "allowable", 13, bold=True, anchor="mm")
            canvas.text(
                (start, top - 15), "pass" + ", in % of each allowable" * bar.relative, 13, MUTED
            )
            canvas.text((place(len(bar.colours)), top - 15), "fail", 13, MUTED, anchor="rm")


def draw_card(card: Card, scale: float) -> Image.Image:
    ruler, inner = Canvas(1, 1, scale), CARD_WIDTH - 28
    column = max(ruler.width_of(name, 13) for name, _ in card.rows) + 14
    rows = [
        (name if index == 0 else "", part)
        for name, value in card.rows
        for index, part in enumerate(ruler.wrapped(value, 13, inner - column))
    ]
    notes = [list(ruler.wrapped(note, 12, inner)) for note in card.notes]
    height = 52 + 20 * len(rows) + sum(16 * len(note) + 6 for note in notes)
    canvas = Canvas(CARD_WIDTH + 1, height + 1, scale)
    canvas.box((0, 0), (CARD_WIDTH, height), PAPER, RULE, 6)
    canvas.text((14, 22), card.title, 16, bold=True)
    if card.status:
        canvas.badge(CARD_WIDTH - 14, 22, card.status, 11)
    y = 52
    for name, value in rows:
        canvas.text((14, y), name, 13, MUTED)
        canvas.text((14 + column, y), value, 13)
        y += 20
    for note in notes:
        for line in note:
            canvas.text((14, y + 2), line, 12, MUTED)
            y += 16
        y += 6
    return canvas.image
