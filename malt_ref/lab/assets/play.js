// The Play tab. The link holds the whole state of the game. After each change, Python replays the
// moves and checks them. A link with the field "draw" shows the drawing panel instead of the game.

import { button, chosenSystem, isNotShortcut, make, setMenu, setSystemMenu, without } from "lab/dom.js";
import * as drawing from "lab/drawing.js";
import { data } from "lab/files.js";
import { quick } from "lab/python.js";
import { Tab } from "lab/state.js";
import { addDrawn, addFromLink, goldTrees, isDrawn, isSameTree, removeDrawn, treeOf } from "lab/trees.js";

const KEYS = { SH: "s", RE: "e", LA: "l", RA: "r", NA: "n", SW: "w" };
const tab = new Tab("play", { complete, showControls, load, showView, enter: scrollToCurrentWords });
const game = tab.one("#game"),
  one = (selector) => game.querySelector(selector);
const form = tab.one("form.game"),
  { hints, link: first } = data.play;
let usesPointer = false;

function complete(link) {
  const help = Object.hasOwn(hints, link.help) ? link.help : first.help;
  return { ...(!link.sentence && treeOf(first)), system: first.system, ...link, help };
}

function load(link) {
  if (link.draw) return drawing.load();
  return JSON.stringify(link) === JSON.stringify(complete({})) ? data.play.view : quick.ask("play.view", { link });
}

function showControls(link) {
  form.hidden = game.hidden = Boolean(link.draw);
  drawing.showControls(Boolean(link.draw));
  const trees = goldTrees(),
    choices = trees.map(({ title }, k) => [`${k}`, title]);
  setMenu(form.tree, choices, `${trees.findIndex(({ tree }) => isSameTree(tree, link))}`);
  setSystemMenu(form.system, data.systems, link);
  setMenu(form.help, Object.entries(hints), link.help);
  form.help.disabled = form.help.length === 1;
  form.forget.hidden = !isDrawn(link);
}

function showView(view, link) {
  if (link.draw) return drawing.showView(view);
  addFromLink(link);
  showControls(link);
  one(".goal").innerHTML = view.goal; // Python has escaped every word
  one(".progress").innerHTML = view.progress;
  one(".boards").style.setProperty("--width", one(".goal svg").viewBox.baseVal.width);
  one(".structures").dir = view.rtl ? "rtl" : "ltr";
  one(".structures").replaceChildren(...Object.entries(view.structures).map(structure));
  showKinds(view);
  const opening = view.moves.length ? "" : "You are the oracle. Which move comes first?";
  one(".verdict").textContent = view.said.join("\n") || opening;
  one(".verdict").className = `verdict ${view.mark}`;
  one(".objection").textContent = "";
  one(".made").textContent = view.moves.length ? `Your moves: ${view.moves.join(" ")}` : "";
  const places = Object.entries(view.structures).map(([title, words]) => `${title}: ${words.join(", ") || "empty"}.`);
  one(".announced").textContent = [...view.moves.slice(-1).map((move) => `${move}.`), ...places].join(" ");
  for (const each of [one(".undo"), one(".restart")]) each.setAttribute("aria-disabled", !view.moves.length);
  scrollToCurrentWords();
}

// Return the element that shows a stack or a buffer.
function structure([title, words]) {
  const items = words.map((word) => make("bdi", word));
  const list = make("div", items, { tabIndex: 0, role: "group", ariaLabel: title });
  return make("div", [make("b", title), list], { className: title });
}

// Scroll a wide tree to the front of the buffer, and scroll each stack to its top.
function scrollToCurrentWords() {
  const next = one(".progress rect.teal") ?? one(".progress rect.amber"),
    frame = one(".boards");
  if (next)
    frame.scrollLeft += next.getBoundingClientRect().left - frame.getBoundingClientRect().left - frame.clientWidth / 2;
  for (const list of game.querySelectorAll(":is(.stack, .inactive) div"))
    list.scrollLeft = tab.view?.rtl ? -list.scrollWidth : list.scrollWidth;
}

// Update the move buttons. They are reused from move to move, so that they keep the keyboard focus.
function showKinds(view) {
  const kinds = one(".kinds"),
    titles = `${view.kinds.map(([, title]) => title)}`;
  if (kinds.dataset.titles !== titles) {
    kinds.replaceChildren(
      ...view.kinds.map(([kind, title]) =>
        button([`${title} `, make("kbd", KEYS[kind].toUpperCase())], () => move(kind), "primary"),
      ),
    );
    kinds.dataset.titles = titles;
  }
  view.kinds.forEach(([kind, , objection], k) => {
    kinds.children[k].setAttribute("aria-disabled", Boolean(objection));
    kinds.children[k].title = objection ? `${kind} is illegal: ${objection}` : kind;
  });
}

async function move(kind) {
  await tab.change((link, view) => {
    const [, title, objection] = view.kinds?.find(([each]) => each === kind) ?? [];
    if (!title || view.ended) return;
    if (!objection) return { ...link, moves: [...view.moves, kind].join(" ") };
    one(".objection").textContent = `${title} is illegal: ${objection}.`;
  });
  // On a phone the controls stay at the bottom of the screen. Keep the new arc in view above them.
  const covered = one(".progress").getBoundingClientRect().bottom - one(".controls").getBoundingClientRect().top;
  if (getComputedStyle(one(".controls")).position === "fixed" && covered > 0) scrollBy(0, covered);
}

const undo = () => tab.change((link, view) => ({ ...link, moves: view.moves?.slice(0, -1).join(" ") ?? "" }));

// Start a new game, with the tree and the system that are given or else with the present ones.
async function begin({ tree = treeOf(tab.link), system = chosenSystem(form.system) }) {
  const focused = document.activeElement;
  await tab.open({ ...tree, ...(system.system && system), help: tab.link.help });
  leaveMenu(focused);
}

// In a menu, a letter key chooses an item. So after a choice with the mouse, the focus goes to the
// moves, where the letter keys make moves.
function leaveMenu(focused) {
  if (usesPointer && document.activeElement === focused) one(".moves").focus({ preventScroll: true });
}

form.tree.onchange = () => begin({ tree: goldTrees()[form.tree.value].tree });
form.system.onchange = () => begin({});
form.help.onchange = () => {
  const help = form.help.value;
  leaveMenu(form.help);
  tab.view ? tab.change((link) => ({ ...link, help })) : tab.open({ ...tab.link, help });
};
form.draw.onclick = () => {
  tab.open({ ...tab.link, draw: "yes" });
  drawing.focus();
};
form.forget.onclick = () => {
  if (!confirm("Delete this drawing?")) return;
  removeDrawn(tab.link);
  begin({ tree: treeOf(first) });
  form.tree.focus();
};
drawing.connect(tab, (tree) => {
  if (tree) addDrawn(tree);
  tree ? begin({ tree }) : tab.open(without(tab.link, "draw"));
  form.draw.focus();
});
one(".undo").onclick = undo;
one(".restart").onclick = () => tab.change((link) => without(link, "moves"));
document.addEventListener("pointerdown", () => (usesPointer = true));
document.addEventListener("keydown", (event) => {
  usesPointer = false;
  if (game.closest("[hidden]") || isNotShortcut(event)) return;
  const key = event.key.toLowerCase(),
    kind = Object.keys(KEYS).find((each) => KEYS[each] === key);
  if (!kind && key !== "u" && key !== "backspace") return;
  event.preventDefault();
  kind ? move(kind) : undo();
});
// Leave room below the page for the controls, so that they hide nothing where they are fixed.
new ResizeObserver(() => document.body.style.setProperty("--controls", `${one(".controls").offsetHeight}px`)).observe(
  one(".controls"),
);
