// Joins the model, the card beside it and the table.

class Report {
  constructor(description, read) {
    const columns = (entries) => entries.map((entry) => new Column(entry, read));
    Object.assign(this, description, { read, columns: columns(description.columns), others: columns(description.others) });
    this.viewer = new Viewer(document.querySelector("canvas"), this.scene, this.colours, read, (face) => this.pickFace(face));
    const pickRow = (row) => {
      this.pickPanel(row, true);
      this.viewer.canvas.scrollIntoView({ block: "nearest" });
    };
    this.table = new PanelTable(byId("table"), this.columns, this.usual, read(this.order), pickRow, () => {
      if (byId("showing").value === "filtered") this.viewer.redraw();
    });
    this.wireModel();
    this.wireTable();
  }

  wireModel() {
    const { viewer } = this, { firstFailing, notAssessed, otherwise } = this.colours;
    for (const button of document.querySelectorAll("[data-view]")) {
      button.onclick = () => viewer.look(...button.dataset.view.split(" ").map(Number));
    }
    byId("colouring").append(...this.colourings.map(({ name }) => make("option", {}, name)));
    byId("colouring").oninput = ({ target }) => {
      viewer.panelBands = target.selectedIndex ? this.read(this.colourings[target.selectedIndex - 1].band) : null;
      viewer.redraw();
    };
    const shows = {
      all: () => true,
      panels: (panel) => panel >= 0,
      failing: (panel, band) => band === otherwise || (band >= firstFailing && band < notAssessed),
      unassessed: (panel, band) => band === notAssessed,
      filtered: (panel) => panel >= 0 && this.table.kept[panel],
    };
    byId("showing").oninput = ({ target }) => {
      viewer.shows = shows[target.value];
      viewer.redraw();
    };
    byId("cut-axis").value = `${this.scene.axes[1].indexOf(1)} 1`;
    byId("cut").oninput = byId("cut-axis").oninput = () => {
      viewer.cut(...byId("cut-axis").value.split(" ").map(Number), byId("cut").value / 1000);
    };
    byId("element").onchange = ({ target }) => this.findElement(target.value.trim());
  }

  wireTable() {
    const { table } = this;
    byId("previous").onclick = () => table.showPage(table.page - 1);
    byId("next").onclick = () => table.showPage(table.page + 1);
    byId("clear").onclick = () => table.clear();
    byId("all-columns").oninput = ({ target }) => table.showColumns(target.checked);
    for (const link of document.querySelectorAll("[data-panel]")) {
      link.onclick = () => this.pickPanel(link.dataset.panel - 1, true);
    }
  }

  findElement(typed) {
    if (!typed) return;
    const row = this.read(this.shells.panel)[this.read(this.shells.ids).indexOf(Number(typed))];
    if (row >= 0) return this.pickPanel(row, true);
    this.select(-1);
    const text = row < 0 ? `Shell ${typed} is in no panel.` : `There is no shell ${typed}.`;
    byId("card").replaceChildren(make("p", {}, text));
  }

  select(row) {
    this.viewer.select(row);
    this.table.select(row);
  }

  pickFace(face) {
    const { panel } = this.viewer;
    if (panel[face] >= 0) return this.pickPanel(panel[face], false);
    this.select(-1);
    const row = panel.subarray(0, face).filter((own) => own < 0).length;
    byId("card").replaceChildren(make("h3", {}, "In no panel"), this.facts(this.others, row));
  }

  pickPanel(row, bringIntoView) {
    const { viewer } = this;
    if (bringIntoView && viewer.zoom > 1) viewer.target = viewer.centre(row) ?? viewer.target;
    this.select(row);
    const named = (names) => names.flatMap((name) => this.columns.filter((column) => column.name === name));
    const [status] = named(["overall_status"]);
    const first = named(["status", "eta", "allowable", "mode", "load_case", "rule"]);
    const rest = this.columns.filter((column) => ![...named(["panel", "overall_status", "fails_in", "reason", "violation"]), ...first].includes(column));
    const sheet = document.querySelector(`[data-sheet="${row + 1}"]`);
    const results = this.colourings.map(({ name, band, eta }) => {
      const own = this.read(band)[row], swatch = make("span", { className: "swatch" });
      swatch.style.background = `rgb(${this.colours.palette[own]})`;
      const text = new Column(eta, this.read).text(row) || "not assessed";
      return make("tr", {}, make("th", {}, name), make("td", {}, swatch, text));
    });
    byId("card").replaceChildren(
      make("h3", {}, `Panel ${row + 1} `, status.node(row)),
      sheet ? make("a", { href: `#${sheet.id}` }, "Calculation sheet") : make("code", {}, `fepost explain OUT --panel ${row + 1}`),
      this.facts(named(["fails_in"]), row),
      ...named(["reason", "violation"]).map((column) => make("p", { className: "note" }, column.text(row))),
      make("h4", {}, "Governing result in buckling"),
      this.facts([...first, ...rest], row),
      ...(results.length ? [make("h4", {}, "η, one by one"), make("table", {}, ...results)] : []),
    );
  }

  facts(columns, row) {
    const line = (column) => make("tr", {}, make("th", {}, column.label), make("td", {}, column.node(row), ` ${column.unit}`));
    return make("table", {}, ...columns.filter((column) => column.text(row)).map(line));
  }
}

async function start() {
  const read = arrayReader(await inflated(byId("packed").textContent));
  window.report = new Report(JSON.parse(byId("description").textContent), read);
  document.body.classList.add("ready");
}

start();
