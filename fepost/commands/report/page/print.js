"use strict";
// Not every browser prints closed steps by the style sheet alone.
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((steps) => { steps.open = true; }));
Object.assign(document.getElementById("print"), { hidden: false, onclick: () => print() });
