// The report's viewer with the view's labels, marks and cards. notebook.py describes them.

const INK = "#1c2530";

function summed(steps) {
  let sum = 0;
  return steps.map((step) => (sum += step));
}

const badge = (badges, status) => (status ? make("b", { style: `background: ${badges[status]}` }, status) : "");

class NotebookViewer extends Viewer {
  constructor(canvas, view) {
    super(canvas, view.scene, view.colours, summed, (face) => this.pick(this.elementOfFace[face]));
    Object.assign(this, { view, elementOfFace: summed(view.elementOfFace), panelOfElement: summed(view.panelOfElement) });
    canvas.addEventListener("click", (event) => { if (this.faceAt(event) < 0 && !this.moved) this.pick(-1); });
    canvas.addEventListener("pointerdown", () => { this.moved = false; });
    canvas.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.pick(-1);
      if (key === "Home") this.look(...view.camera);
    });
    this.look(...view.camera);
    this.pick(view.selected);
  }

  redraw(moving = false) {
    this.moved ||= moving;
    super.redraw(moving);
  }

  /** Shows the card of an element, after that of its panel; none for -1. */
  pick(element) {
    const { view } = this, panel = this.panelOfElement[element] ?? -1;
    const parts = [[view.panels, panel], [view.elements, element]].filter(([, row]) => row >= 0);
    const rows = parts.flatMap(([cards, row]) => cards.rows.map(([name, texts]) => [name, texts[row]]));
    const notes = parts.flatMap(([cards, row]) => cards.notes.map((texts) => texts[row]));
    byId("card").replaceChildren(...parts.slice(0, 1).flatMap(([cards, row]) => [
      make("h2", {}, make("span", {}, cards.title[row]), badge(view.badges, cards.status[row])),
      make("table", {}, ...rows.filter(([, text]) => text).map(([name, text]) => make("tr", {}, make("th", {}, name), make("td", {}, text)))),
      ...notes.filter(Boolean).map((note) => make("p", {}, note)),
    ]));
    this.outline = this.edgesOf((own) => own === element || (panel >= 0 && this.panelOfElement[own] === panel));
    this.redraw();
  }

  /** The pairs of points that bound the faces of the chosen elements. */
  edgesOf(chosen) {
    const edges = new Map();
    this.elementOfFace.forEach((element, face) => {
      for (let k = 0; k < 4 && chosen(element); k++) {
        const ends = [k, (k + 1) % 4].map((corner) => this.corners[4 * face + corner]).sort();
        if (!edges.delete(String(ends))) edges.set(String(ends), ends);
      }
    });
    return [...edges.values()];
  }

  isSeen(x, y, distance) {
    const { depth, width } = this.raster;
    return !(distance > depth[Math.floor(y) * width + Math.floor(x)] + 6);
  }

  annotate(context, fineness) {
    const [x, y, z] = this.screen;
    const stroke = (edges, colour, width) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: width * fineness, lineCap: "round" });
      context.beginPath();
      for (const [from, to] of edges) {
        context.moveTo(x[from], y[from]);
        context.lineTo(x[to] + 0.01, y[to]); // a stroke of no length would leave no dot
      }
      context.stroke();
    };
    for (const [first, count, colour, width] of this.view.strokes) {
      const edges = Array.from({ length: count }, (_, n) => [first + 2 * n, first + 2 * n + 1]);
      stroke(edges.filter(([from, to]) => this.isSeen(...[x, y, z].map((at) => (at[from] + at[to]) / 2))), colour, width);
    }
    stroke(this.outline, "#fff", 5);
    stroke(this.outline, "#000", 2.2);
    this.label(context, fineness);
    super.annotate(context, fineness, new Path2D());
  }

  /** Each label stands above or below its place, as near as the earlier ones allow. */
  label(context, fineness) {
    const { clientWidth, clientHeight } = this.canvas, axes = this.camera(), taken = [];
    context.save();
    context.scale(fineness, fineness);
    Object.assign(context, { font: "12px sans-serif", textBaseline: "middle", strokeStyle: INK, lineWidth: 1 });
    const spots = this.view.tags.map(({ place }) => {
      const [x, y, distance] = axes.map((axis) => this.scale * axis.reduce((sum, part, i) => sum + part * (place[i] - this.target[i]), 0));
      return [x + clientWidth / 2, y + clientHeight / 2, distance];
    });
    const labels = this.view.tags.flatMap(({ name, value, colour }, index) => {
      const [x, y] = spots[index], text = `${value}   ${name}${this.isSeen(...spots[index].map((part) => part * fineness)) ? "" : ", behind"}`;
      const width = context.measureText(text).width + 24, left = Math.max(2, Math.min(x - width / 2, clientWidth - width - 2));
      const free = (top) => top > 0 && top < clientHeight - 22 &&
        !taken.some(([l, t, w]) => left < l + w + 3 && l < left + width + 3 && Math.abs(top - t) < 24) &&
        !spots.some(([a, b]) => a > left - 4 && a < left + width + 4 && b > top - 4 && b < top + 24);
      const top = Array.from({ length: 24 }, (_, n) => y - 10 + (n % 2 ? 1 : -1) * (30 + 12 * (n >> 1))).find(free);
      if (top === undefined || x < 0 || x > clientWidth || y < 0 || y > clientHeight) return [];
      taken.push([left, top, width]);
      context.stroke(new Path2D(`M${x} ${top + 10}V${y}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0`));
      return [{ left, top, width, text, colour }];
    });
    for (const { left, top, width, text, colour } of labels) {
      context.fillStyle = "#fff";
      context.fillRect(left, top, width, 20);
      context.strokeRect(left, top, width, 20);
      context.fillStyle = colour;
      context.fillRect(left + 4, top + 4, 6, 12);
      context.fillStyle = INK;
      context.fillText(text, left + 16, top + 11);
    }
    context.restore();
  }
}

inflated(byId("packed").textContent).then((bytes) => {
  const view = JSON.parse(new TextDecoder().decode(bytes)), { title, lines, verdict, cause, notice } = view.heading;
  const whole = verdict && make("small", {}, cause ? `Whole run: ${cause}` : "Whole run");
  byId("heading").append(
    make("h1", {}, make("span", {}, title), whole, badge(view.badges, verdict)),
    ...lines.map((line) => make("p", {}, line)),
  );
  byId("notice").textContent = notice;
  Object.assign(byId("legend"), view.legend);
  window.viewer = new NotebookViewer(document.querySelector("canvas"), view);
  document.body.classList.add("ready");
});
