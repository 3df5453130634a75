"use strict";
// Unpacks what payload.py packed. Texts reach the page only as text nodes.

const ARRAYS = { i1: Int8Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

async function inflated(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** A function that gives the array of an entry of the description, unpacked on first use. */
function arrayReader(block) {
  return (entry) => {
    if (entry.values) return entry.values;
    const { count, at } = entry;
    let values = new ARRAYS[entry.kind](count);
    const bytes = new Uint8Array(values.buffer), size = values.BYTES_PER_ELEMENT;
    for (let plane = 0; plane < size; plane++) {
      for (let i = 0, from = at + plane * count; i < count; i++) bytes[i * size + plane] = block[from + i];
    }
    if (entry.steps) {
      values = new Float64Array(values);
      for (let i = 1; i < count; i++) values[i] += values[i - 1];
    }
    return (entry.values = values);
  };
}

class Column {
  constructor(entry, read) {
    Object.assign(this, entry);
    this.read = read;
  }

  /** Codes of `texts`, or numbers times `scale`. */
  get raw() {
    return this.read(this.data);
  }

  text(row) {
    if (this.texts) return this.texts[this.raw[row]];
    const value = this.raw[row] / this.scale;
    if (Number.isNaN(value)) return "";
    if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
    return this.decimals == null ? String(value) : (value + 0).toFixed(this.decimals);
  }

  node(row) {
    const text = this.text(row);
    return this.badges?.includes(text) ? make("span", { className: `chip ${text.replace(" ", "-")}` }, text) : text;
  }
}

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const byId = (id) => document.getElementById(id);
