// The Parse tab. Python makes the player, and this script keeps the player's step in the link.

import { button, chosenSystem, download, isNotShortcut, make, notes, row } from "lab/dom.js";
import { setMenu, setSystemMenu, without } from "lab/dom.js";
import { data, file } from "lab/files.js";
import { modelName, runs, runsLoaded } from "lab/runs.js";
import { quick } from "lab/python.js";
import { Tab } from "lab/state.js";
import { goldTrees } from "lab/trees.js";

const STEP_FIELDS = ["moves", "then", "closing", "word"];
const LONG = 11; // a tree with more words than this gets the whole width of the page
const tab = new Tab("parse", { complete, showControls, load, showView, enter: () => showMenus(tab.link) }),
  { one } = tab;
const form = one("form"),
  stage = one(".stage"),
  [firstModel] = Object.keys(data.parse.models);
let firstView = data.parse.view; // its player is in the page already, until another replaces it

function complete(link) {
  return { ...(!("sentence" in link) && data.parse.link), model: firstModel, ...link };
}

const runOf = (link) => runs.find((run) => modelName(run) === link.model);
const isInPage = (link) => Object.hasOwn(data.parse.models, link.model);
const modelOf = (link) => (isInPage(link) || runOf(link) ? link.model : firstModel);

// Call a function of lab/parse.py for a link.
async function ask(name, link, more = {}) {
  if (!isInPage(link)) await runsLoaded;
  const model = modelOf(link),
    exercises = data.parse.secret ? goldTrees().map(({ tree }) => tree.sentence) : null;
  const files = { [model]: runOf(link)?.model ?? file(model) };
  return quick.ask(`parse.${name}`, { model, link, exercises, ...more }, { files });
}

function load(link) {
  if (firstView && JSON.stringify(link) === JSON.stringify(complete({}))) return firstView;
  return link.sentence ? ask("view", link) : { said: "Type a sentence, and press Parse.", player: "" };
}

function showControls(link) {
  form.sentence.value = link.sentence;
  showMenus(link);
}

function showMenus(link) {
  const trained = runs.map((run) => [modelName(run), `Run ${run.number}: ${run.learner}, ${run.system}`]);
  setMenu(form.model, [...Object.entries(data.parse.models), ...trained], modelOf(link));
  setSystemMenu(form.system, data.systems, tab.view ?? link);
}

function showView(view, link) {
  const lacking = modelOf(link) === link.model ? [] : [`the link's model, ${link.model}, is not in this page`];
  one(".said").textContent = [view.said, ...notes([...lacking, ...(view.notes ?? [])])].join(" ");
  one(".downloads").hidden = !link.sentence;
  showMenus(link);
  stage.classList.toggle("long", view.words > LONG);
  if (view !== firstView) {
    firstView = null;
    // Python has escaped every word. Scripts set through innerHTML do not run, so add a copy.
    stage.innerHTML = view.player;
    for (const script of stage.querySelectorAll("script")) stage.append(make("script", script.textContent));
  }
  if (runOf(link) && view.moves) recordStep(view.step);
  showComparison(view);
  if (view.compared && !view.rows)
    tab.attempt(async () => {
      view.rows = (await ask("comparison", link)).rows;
      if (view === tab.view) showComparison(view);
    });
}

// Fill the table that has each system's derivation. Its buttons are made once, to keep the focus.
function showComparison({ compared, rows = [], system }) {
  one(".comparison").hidden = !compared;
  data.systems.forEach((name, k) => {
    const tr = one(".compare tbody").rows[k],
      [, count = "", moves = ""] = rows[k] ?? [];
    [tr.cells[1].textContent, tr.cells[2].textContent] = [count, moves];
    tr.classList.toggle("current", name === system);
  });
}

// Store the player's step in the link, as the moves that lead to it.
function recordStep(step) {
  const { moves, system, root } = tab.view;
  tab.view.step = step;
  tab.record({
    ...without(tab.link, ...STEP_FIELDS, "root"),
    system,
    ...(root !== "stack" && { root }),
    moves: moves.slice(0, step).join(" "),
    // Other people do not have a model that was trained here, so they need the later moves too.
    ...(!isInPage(tab.link) && { then: moves.slice(step).join(" ") }),
    ...(step > moves.length && { closing: "yes" }),
  });
}

// Return the link for the sentence in the box. It keeps its gold tree only if it has not changed.
function typedLink() {
  const { model, system, root, sentence } = tab.link;
  if (form.sentence.value === sentence) return without(tab.link, ...STEP_FIELDS);
  return { sentence: form.sentence.value, model, ...(system && { system }), ...(root && { root }) };
}

const withoutSystem = () => without(typedLink(), "system", "root");

form.onsubmit = async (event) => {
  event.preventDefault();
  const focused = document.activeElement,
    typed = form.sentence.value;
  await tab.open(typedLink());
  // The player takes the focus, so that its keys work and a phone hides its keyboard.
  if (tab.view && document.activeElement === focused && form.sentence.value === typed)
    one(".malt-player")?.focus({ preventScroll: true });
};
form.model.onchange = () => tab.open({ ...withoutSystem(), model: form.model.value });
form.system.onchange = () => tab.open({ ...withoutSystem(), ...chosenSystem(form.system) });
stage.addEventListener("step", ({ detail }) => tab.view && detail !== tab.view.step && recordStep(detail));

for (const each of tab.panel.querySelectorAll(".downloads button")) {
  each.onclick = () =>
    tab.attempt(async () => {
      const { name, text } = await ask("download", tab.link, { to: each.value });
      download(name, text);
    });
}

async function chooseFromTable(system, pressed) {
  await tab.open({ ...withoutSystem(), system });
  if ([document.body, pressed].includes(document.activeElement)) pressed.focus({ preventScroll: true });
  form.scrollIntoView({ block: "nearest" });
}

for (const system of data.systems) {
  const tr = row([button(system, (event) => chooseFromTable(system, event.currentTarget), "link"), "–", ""]);
  one(".compare tbody").append(tr);
}

// The arrow keys step wherever the focus is, except in a control that uses them itself.
document.addEventListener("keydown", (event) => {
  if (tab.panel.hidden || !tab.view || isNotShortcut(event) || event.target.closest(".malt-player")) return;
  if (["ArrowLeft", "ArrowRight"].includes(event.key))
    one(".malt-player")?.dispatchEvent(new KeyboardEvent("keydown", event));
});
