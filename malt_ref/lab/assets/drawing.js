// The Play tab's drawing panel. The user draws a gold tree by clicking a head and then its dependent.

import { quick } from "lab/python.js";
import { read, save } from "lab/saved.js";

const KEY = "malt-ref:drawing",
  UNDO_STEPS = 200;
// A drawing has the typed text, its words, and the head and label of each word, or null.
const FIRST = {
  text: "The dog barked.",
  forms: ["The", "dog", "barked", "."],
  heads: [null, null, null, null],
  labels: [null, null, null, null],
};
const panel = document.getElementById("drawing"),
  one = (selector) => panel.querySelector(selector),
  form = document.querySelector("form.drawing");
let tab,
  head = null, // the node that was clicked first, until its dependent is clicked
  edits = Promise.resolve();

// Return the saved drawing and its earlier versions, oldest first.
const versions = () => JSON.parse(read(KEY) ?? JSON.stringify([FIRST]));
const drawing = () => versions().at(-1);
const words = () => [...panel.querySelectorAll(".word")];

export function showControls(visible) {
  panel.hidden = form.hidden = !visible;
  form.words.value = drawing().text;
  head = null;
}

export const focus = () => form.words.select();

export function load() {
  const { forms, heads, labels } = drawing();
  return quick.ask("play.drawing", { forms, heads, labels });
}

export function showView(view) {
  const focused = words().indexOf(document.activeElement);
  one(".stage").innerHTML = view.picture; // Python has escaped every word
  one("svg").setAttribute("role", "group");
  one("svg").style.setProperty("--width", one("svg").viewBox.baseVal.width);
  words().forEach((word, node) => {
    word.setAttribute("role", "button");
    word.setAttribute("tabindex", 0);
    word.onclick = () => pick(node);
    word.onkeydown = (event) => {
      if (!["Enter", " "].includes(event.key)) return;
      event.preventDefault();
      pick(node);
    };
  });
  words()[focused]?.focus();
  one(".done").disabled = !view.link;
  one(".undo").setAttribute("aria-disabled", versions().length === 1);
  showPrompt();
}

function showPrompt() {
  const { link, said } = tab.view ?? {};
  words().forEach((word, node) => word.setAttribute("aria-pressed", node === head));
  const asked =
    head === null
      ? "Click a head, and then its dependent. ROOT is the head of the main word."
      : `Now click a dependent of ${["ROOT", ...drawing().forms][head]}.`;
  one(".verdict").textContent = link && head === null ? said : `${asked} ${said}`;
}

// Change the drawing, save it and show it. `change` gets the list of versions, and edits that list.
// Changes are made in order, because one of them may have to wait for Python.
function edit(change) {
  const earlier = edits;
  edits = tab.attempt(async () => {
    await earlier;
    const all = versions();
    await change(all, all.at(-1));
    save(KEY, JSON.stringify(all.slice(-UNDO_STEPS)));
    await tab.change((link) => link.draw && link);
  });
}

function pick(node) {
  const from = head,
    label = form.label.value.trim() || null;
  head = from === null ? node : null;
  showPrompt();
  if (from === null || from === node) return;
  if (node === 0) return tab.showError("ROOT cannot be a dependent; click ROOT first, and then its dependent");
  form.label.value = "";
  edit((all, now) =>
    all.push({ ...now, heads: now.heads.with(node - 1, from), labels: now.labels.with(node - 1, label) }),
  );
}

// Use the words in the box. An arc is kept if both of its words are still there.
function useWords() {
  const text = form.words.value;
  edit(async (all, now) => {
    if (text === now.text) return;
    const { forms, nodes } = await quick.ask("play.words", { text, before: now.forms });
    const heads = forms.map(() => null),
      labels = [...heads];
    now.heads.forEach((oldHead, k) => {
      const [from, to] = [nodes[oldHead] ?? null, nodes[k + 1]];
      if (from !== null && to !== null) [heads[to - 1], labels[to - 1]] = [from, now.labels[k]];
    });
    head = null;
    all.push({ text, forms, heads, labels });
  });
}

// Set up the panel. `leave` is called with the finished tree, or with nothing if the user closes it.
export function connect(playTab, leave) {
  tab = playTab;
  form.onsubmit = (event) => (event.preventDefault(), useWords());
  form.words.onchange = useWords;
  one(".undo").onclick = () =>
    edit((all) => {
      if (all.length > 1) all.pop();
      [form.words.value, head] = [all.at(-1).text, null];
    });
  one(".clear").onclick = () =>
    edit((all, now) => all.push({ ...now, heads: now.forms.map(() => null), labels: now.forms.map(() => null) }));
  one(".done").onclick = () => edits.then(() => tab.view?.link && leave(tab.view.link));
  form.cancel.onclick = () => leave();
}
