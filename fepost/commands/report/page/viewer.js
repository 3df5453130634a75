// The model to turn, cut and click.

const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const blend = (a, s, b, t) => a.map((value, i) => value * s + b[i] * t);
const PAPER = -1; // white, as a pixel

class Viewer {
  constructor(canvas, scene, colours, read, onPick) {
    Object.assign(this, { canvas, colours, onPick, axes: scene.axes });
    this.points = scene.points.map((entry) => new Float32Array(read(entry)));
    for (const name of ["panel", "group", "band"]) this[name] = new Int32Array(read(scene[name]));
    this.corners = new Int32Array(4 * this.panel.length);
    scene.corners.forEach((entry, k) => read(entry).forEach((point, face) => { this.corners[4 * face + k] = point; }));
    this.screen = this.points.map((along) => new Float32Array(along.length));
    this.beyond = new Float32Array(this.points[0].length);
    this.half = this.points.map((along) => along.reduce((most, value) => Math.max(most, value), 0));
    this.fills = new Int32Array(this.panel.length);
    this.inks = new Int32Array(this.panel.length);
    this.panelBands = null; // in place of the governing ones
    this.shows = () => true;
    this.selected = -1; // a group
    this.rasters = {};
    this.listen();
    this.look(-28, 32);
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** Rightwards, downwards and away from the eye, as in canvas.py. */
  camera() {
    const [across, up] = this.axes;
    const turn = (this.turn * Math.PI) / 180, tilt = (this.tilt * Math.PI) / 180;
    const right = blend(across, Math.cos(turn), cross(up, across), Math.sin(turn));
    const away = blend(cross(up, right), Math.cos(tilt), up, -Math.sin(tilt));
    return [right, cross(away, right), away];
  }

  look(turn, tilt) {
    Object.assign(this, { turn, tilt, target: [0, 0, 0], zoom: 1 });
    this.project(1, [0, 0, 0]);
    this.reach = this.screen.map((along) => along.reduce((most, value) => Math.max(most, Math.abs(value)), 1));
    this.redraw();
  }

  /** CSS pixels to a unit of the model. */
  get scale() {
    return 0.46 * this.zoom * Math.min(this.canvas.clientWidth / this.reach[0], this.canvas.clientHeight / this.reach[1]);
  }

  /** Takes `share` of the model away, from the side `sign` of a global axis. */
  cut(axis, sign, share) {
    const plane = this.half[axis] * (1 - 2 * share) + (share ? 0 : 1);
    this.points[axis].forEach((value, i) => { this.beyond[i] = sign * value - plane; });
    this.redraw();
  }

  select(group) {
    this.selected = group;
    this.redraw();
  }

  /** The middle of a group's faces; null if it has none. */
  centre(group) {
    const sum = [0, 0, 0];
    let count = 0;
    for (let face = this.group.indexOf(group); face >= 0; face = this.group.indexOf(group, face + 1)) {
      for (let k = 0; k < 4; k++, count++) this.points.forEach((along, i) => { sum[i] += along[this.corners[4 * face + k]]; });
    }
    return count ? sum.map((value) => value / count) : null;
  }

  /** While the model moves, it is drawn coarsely; the fine picture follows at rest. */
  redraw(moving = false) {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
    this.frame = requestAnimationFrame(() => this.draw(moving ? 1 : 2));
    if (moving) this.rest = setTimeout(() => this.redraw(), 200);
  }

  draw(fineness) {
    const { canvas } = this, width = canvas.clientWidth * fineness, height = canvas.clientHeight * fineness;
    if (!width || !height) return;
    let raster = this.rasters[fineness];
    if (raster?.width !== width || raster.height !== height) {
      raster = this.rasters[fineness] = new Raster(width, height);
      raster.image = new ImageData(width, height);
    }
    this.raster = raster;
    this.project(this.scale * fineness, [width / 2, height / 2, 0]);
    const marked = this.fillFaces();
    this.paint(fineness);
    Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    context.putImageData(raster.image, 0, 0);
    this.annotate(context, fineness, marked);
  }

  project(scale, middle) {
    const [x, y, z] = this.points, [tx, ty, tz] = this.target;
    this.camera().forEach(([a, b, c], k) => {
      const out = this.screen[k], shift = middle[k];
      for (let i = 0; i < out.length; i++) out[i] = ((x[i] - tx) * a + (y[i] - ty) * b + (z[i] - tz) * c) * scale + shift;
    });
  }

  /** Gives the outlines of the selected panel's faces, to be shown even behind others. */
  fillFaces() {
    const { raster, corners, screen, beyond, panel, panelBands, fills, group, selected } = this;
    const [x, y, z] = [0, 1, 2].map(() => new Float64Array(8)), marked = new Path2D();
    raster.clear();
    for (let face = 0; face < panel.length; face++) {
      const count = cutFace(corners, face, screen, beyond, x, y, z);
      if (count < 3) continue;
      if (group[face] === selected && panel[face] >= 0) {
        for (let i = 0; i <= count; i++) marked[i ? "lineTo" : "moveTo"](x[i % count], y[i % count]);
      }
      const band = panelBands && panel[face] >= 0 ? panelBands[panel[face]] : this.band[face];
      if (!this.shows(panel[face], band)) continue;
      fills[face] = pixelOf(this.colours.palette[band], 0.8 + 0.2 * facing(x, y, z, count));
      this.inks[face] = pixelOf(this.colours.outlines[band]);
      raster.fill(face, x, y, z, count);
    }
    return marked;
  }

  paint(fineness) {
    const { face, width, image } = this.raster, { group, fills } = this;
    const pixels = new Int32Array(image.data.buffer), edges = [];
    let covered = 0;
    for (let at = 0; at < face.length; at++) {
      const seen = face[at];
      if (seen < 0) { pixels[at] = PAPER; continue; }
      covered++;
      pixels[at] = fills[seen];
      if (at < width || at >= face.length - width) continue;
      const own = group[seen], left = face[at - 1], above = face[at - width];
      if (left < 0 || above < 0 || face[at + 1] < 0 || face[at + width] < 0 || group[left] !== own || group[above] !== own) edges.push(at);
    }
    // Outlines fade where panels are so small that they would hide the colours.
    const ink = (256 * Math.max(0.85 - (2 * edges.length) / covered, 0.1) * (fineness > 1 ? 1 : 0.6)) | 0;
    for (const at of edges) pixels[at] = mixed(pixels[at], this.inks[face[at]], ink);
  }

  annotate(context, fineness, marked) {
    context.lineJoin = "round";
    for (const [colour, width] of [["#fff", 4], ["#e600aa", 2]]) {
      Object.assign(context, { strokeStyle: colour, lineWidth: width * fineness });
      context.stroke(marked);
    }
    context.setTransform(fineness, 0, 0, fineness, 45 * fineness, this.raster.height - 45 * fineness);
    Object.assign(context, { strokeStyle: "#1c2530", lineWidth: 1.2, font: "13px sans-serif", textAlign: "center" });
    const [right, down, away] = this.camera();
    [..."xyz"].forEach((name, i) => {
      if (Math.abs(away[i]) > 0.99) return;
      context.stroke(new Path2D(`M0 0L${24 * right[i]} ${24 * down[i]}`));
      context.fillText(name, 34 * right[i], 34 * down[i] + 4);
    });
  }

  faceAt(event) {
    const { width, face } = this.raster, fineness = width / this.canvas.clientWidth;
    return face[Math.floor(event.offsetY * fineness) * width + Math.floor(event.offsetX * fineness)] ?? -1;
  }

  turnBy(x, y) {
    this.turn -= x * 0.4;
    this.tilt = Math.max(-90, Math.min(90, this.tilt + y * 0.4));
    this.redraw(true);
  }

  moveBy(x, y) {
    const [right, down] = this.camera();
    this.target = blend(this.target, 1, blend(right, x, down, y), -1 / this.scale);
    this.redraw(true);
  }

  /** About a point that lies x and y pixels from the middle. */
  zoomBy(factor, x = 0, y = 0) {
    this.moveBy(-x, -y);
    this.zoom = Math.max(0.2, Math.min(500, this.zoom * factor));
    this.moveBy(x, y);
  }

  listen() {
    const { canvas } = this;
    let last = null, travel = 0;
    canvas.onpointerdown = (event) => {
      [last, travel] = [event, 0];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!last) return;
      const x = event.clientX - last.clientX, y = event.clientY - last.clientY;
      [last, travel] = [event, travel + Math.hypot(x, y)];
      if (travel > 3) this[event.shiftKey || event.buttons > 1 ? "moveBy" : "turnBy"](x, y);
    };
    canvas.onpointerup = canvas.onpointercancel = () => { last = null; };
    canvas.onclick = (event) => { if (travel <= 3 && this.faceAt(event) >= 0) this.onPick(this.faceAt(event)); };
    canvas.ondblclick = () => {
      this.target = this.centre(this.selected) ?? this.target;
      this.zoomBy(1.5);
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.addEventListener("wheel", (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return; // the page is being scrolled
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.15 : 1 / 1.15, event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2);
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-25, 0], ArrowRight: [25, 0], ArrowUp: [0, -25], ArrowDown: [0, 25] }[event.key];
      const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
      if (event.ctrlKey || !(step || factor)) return;
      event.preventDefault();
      if (step) this[event.shiftKey ? "moveBy" : "turnBy"](...step);
      else this.zoomBy(factor);
    };
  }
}
