// The table of all panels, to sort and filter. Only one page of rows is ever in the document.

const PAGE_ROWS = 25, MOST_CHOICES = 100;

/** A test of numbers from "12", ">0.7", "<= 3" or "5..8"; null if it is none of these. */
function numberTest(text) {
  const number = (part) => (/^(inf|∞)$/i.test(part) ? Infinity : part === "" ? NaN : Number(part));
  const typed = text.replace(/\s/g, "").replaceAll(",", ".").replaceAll("−", "-");
  const range = typed.split("..").map(number);
  if (range.length === 2) return range.some(Number.isNaN) ? null : (value) => value >= range[0] && value <= range[1];
  const [, sign, rest] = typed.match(/^([<>]?=?)(.*)$/), limit = number(rest);
  if (Number.isNaN(limit)) return null;
  const orEqual = !sign || sign.endsWith("=");
  return (value) => (orEqual && value === limit) || (sign[0] === "<" && value < limit) || (sign[0] === ">" && value > limit);
}

/** A list to choose from, or a search field if it would be long; and what makes a test of codes. */
function textFilter({ texts }) {
  if (texts.length > MOST_CHOICES) {
    return [make("input", { size: 1 }), (typed) => (code) => texts[code].toLowerCase().includes(typed.toLowerCase())];
  }
  const choice = (text, code) => make("option", { value: code }, text || "(blank)");
  const choices = texts.map(choice).sort((a, b) => a.text.localeCompare(b.text));
  return [make("select", {}, choice("all", ""), ...choices), numberTest];
}

class PanelTable {
  constructor(element, columns, usual, order, onPick, onFilter) {
    Object.assign(this, { element, columns, order, onPick, onFilter, sorted: order, selected: -1 });
    this.usual = usual.flatMap((name) => columns.filter((column) => column.name === name));
    this.tests = new Map();
    this.kept = new Uint8Array(order.length);
    this.heads = new Map(columns.map((column) => [column, [this.heading(column), this.filter(column)]]));
    this.showColumns(false);
  }

  /** A column that filters stays in view. */
  showColumns(all) {
    this.shown = [...new Set([...this.usual, ...(all ? this.columns : this.tests.keys())])];
    const line = (at) => make("tr", {}, ...this.shown.map((column) => this.heads.get(column)[at]));
    this.element.tHead.replaceChildren(line(0), line(1));
    this.apply();
  }

  heading(column) {
    const button = make("button", { onclick: () => this.sort(column) }, make("span", {}, column.label), make("small", {}, column.unit));
    const cell = make("th", { className: column.texts ? "" : "n" }, button);
    cell.dataset.sort = column.name;
    return cell;
  }

  filter(column) {
    const [input, testOf] = column.texts ? textFilter(column) : [make("input", { size: 1 }), numberTest];
    input.dataset.filter = column.name;
    input.ariaLabel = `Filter by ${column.label}`;
    input.oninput = () => {
      const typed = input.value.trim(), test = typed ? testOf(typed) : null;
      input.classList.toggle("invalid", Boolean(typed) && !test);
      if (test) this.tests.set(column, test);
      else this.tests.delete(column);
      this.apply();
    };
    return make("th", {}, input);
  }

  clear() {
    for (const [, cell] of this.heads.values()) Object.assign(cell.firstChild, { value: "", className: "" });
    this.tests.clear();
    this.apply();
  }

  /** Blanks come last either way, and equal rows stay worst first. */
  sort(column) {
    const [cell] = this.heads.get(column), first = column.decimals === 3 ? "descending" : "ascending";
    const direction = cell.ariaSort ? (cell.ariaSort === "ascending" ? "descending" : "ascending") : first;
    for (const [other] of this.heads.values()) other.ariaSort = other === cell ? direction : null;
    let keys = column.raw;
    if (column.texts) {
      const places = new Map([...column.texts].sort().map((text, place) => [text, text ? place : NaN]));
      keys = Float64Array.from(keys, (code) => places.get(column.texts[code]));
    }
    const sign = direction === "ascending" ? 1 : -1, all = Array.from(this.order);
    const known = all.filter((row) => !Number.isNaN(keys[row])).sort((a, b) => sign * (keys[a] - keys[b]) || 0);
    this.sorted = known.concat(all.filter((row) => Number.isNaN(keys[row])));
    this.apply();
  }

  apply() {
    this.kept.fill(1);
    for (const [column, test] of this.tests) {
      const scale = column.scale ?? 1;
      column.raw.forEach((value, row) => { if (!test(value / scale)) this.kept[row] = 0; });
    }
    this.rows = Array.from(this.sorted).filter((row) => this.kept[row]);
    this.showPage(0);
    this.onFilter();
  }

  select(row) {
    this.selected = row;
    const at = this.rows.indexOf(row);
    this.showPage(at < 0 ? this.page : Math.floor(at / PAGE_ROWS));
  }

  showPage(page) {
    this.page = page;
    const start = page * PAGE_ROWS, rows = this.rows.slice(start, start + PAGE_ROWS), count = this.rows.length;
    this.element.tBodies[0].replaceChildren(...rows.map((row) => this.line(row)));
    const filtered = this.tests.size ? `, filtered from ${this.order.length}` : "";
    byId("count").textContent = `${count ? `${start + 1}–${start + rows.length} of ` : ""}${count} panel${count === 1 ? "" : "s"}${filtered}`;
    byId("previous").disabled = page === 0;
    byId("next").disabled = start + PAGE_ROWS >= count;
  }

  line(row) {
    const cell = (column) => make("td", column.texts ? { title: column.text(row) } : { className: "n" }, column.node(row));
    const properties = { className: row === this.selected ? "selected" : "", onclick: () => this.onPick(row) };
    return make("tr", properties, ...this.shown.map(cell));
  }
}
