// Lets the user draw a gold tree, by clicking a head and then its dependent.

import { inTurn } from "lab/dom.js";
import { quick } from "lab/python.js";

const panel = document.getElementById("drawing"),
  one = (selector) => panel.querySelector(selector);
const form = one("form"),
  turn = inTurn(panel);
let forms = [],
  arcs = [],
  head = null,
  drawn = {},
  typed = null;

const words = () => [...panel.querySelectorAll(".word")];

function prompt() {
  words().forEach((word, node) => word.setAttribute("aria-pressed", node === head));
  const asked =
    head === null
      ? "Click a head, and then its dependent. ROOT is the head of the main word."
      : `Now click a dependent of ${["ROOT", ...forms][head]}.`;
  one(".verdict").textContent = drawn.link && head === null ? drawn.said : `${asked} ${drawn.said}`;
}

// Draw the arcs again. If a word was given several heads, only the latest counts.
async function redraw() {
  const last = forms.map((_, k) => arcs.findLast((arc) => arc.dependent === k + 1));
  drawn = await quick.ask("play.drawing", {
    forms,
    heads: last.map((arc) => arc?.head ?? null),
    labels: last.map((arc) => arc?.label || null),
  });
  const focused = words().indexOf(document.activeElement);
  one(".stage").innerHTML = drawn.picture; // Python has escaped every word
  one("svg").setAttribute("role", "group");
  one("svg").style.setProperty("--width", one("svg").viewBox.baseVal.width);
  words().forEach((word, node) => {
    word.setAttribute("role", "button");
    word.tabIndex = 0;
    word.onclick = () => turn(() => pick(node));
    word.onkeydown = (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      word.onclick();
    };
  });
  words()[focused]?.focus();
  one(".done").disabled = !drawn.link;
  prompt();
}

function pick(node) {
  const from = head;
  head = from === null ? node : null;
  if (from === null || from === node) return prompt();
  if (node === 0) {
    prompt();
    throw new Error("ROOT cannot be a dependent; click ROOT first, and then its dependent");
  }
  arcs.push({ head: from, dependent: node, label: form.label.value.trim() });
  form.label.value = "";
  return redraw();
}

async function useWords() {
  const text = form.words.value;
  if (text === typed) return;
  ({ forms } = await quick.ask("play.words", { text }));
  [typed, arcs, head] = [text, [], null];
  await redraw();
}

form.onsubmit = (event) => (event.preventDefault(), turn(useWords));
form.words.onchange = () => turn(useWords);
one(".undo").onclick = () => turn(() => (arcs.pop(), (head = null), redraw()));

// Open the drawing panel. Return a promise of the tree's link, or of undefined if the user cancels.
export function draw() {
  panel.hidden = false;
  form.words.select();
  turn(useWords);
  return new Promise((resolve) => {
    one(".done").onclick = () => resolve(drawn.link);
    one(".cancel").onclick = () => resolve();
  }).finally(() => (panel.hidden = true));
}
