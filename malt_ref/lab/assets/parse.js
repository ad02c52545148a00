// The Parse tab. Python makes the player, and this script keeps the current step in the URL.

import { keep, remember } from "lab/address.js";
import { button, download, inTurn, make, offer, row, sentence } from "lab/dom.js";
import { data } from "lab/files.js";
import { quick } from "lab/python.js";

const panel = document.getElementById("parse"),
  one = (selector) => panel.querySelector(selector);
const form = one("form"),
  stage = one(".stage"),
  turn = inTurn(panel);
const models = new Map(Object.entries(data.parse.models)),
  [first] = models.keys();
const script = one(".stage script").textContent;
let link = { ...data.parse.link, model: first },
  moves = [];
let awaited = null; // a link that is not shown yet, and so must stay in the URL

function ask(name, asked, more = {}) {
  const model = models.has(asked.model) ? asked.model : first;
  return quick.ask(`parse.${name}`, { model, link: asked, ...more }, { needs: [model] });
}

export function addModel(name, title) {
  models.set(name, title);
  offer(form.model, models);
}

function showView(asked, view) {
  const { word, moves: made, then, ...rest } = asked,
    { system, root } = view;
  link = { ...rest, system, ...(root !== "stack" && { root }) };
  moves = view.moves;
  offer(form.system, [system]);
  form.system.value = system;
  form.model.value = models.has(link.model) ? link.model : first;
  const lacking = models.has(link.model) ? [] : [`the link's model, ${link.model}, is not in this page`];
  one(".said").textContent = [...lacking, view.said, ...(view.notes ?? [])].map(sentence).join(" ");
  if (!view.player) return;
  // Python has escaped every word. Scripts set through innerHTML do not run, so add the player's.
  stage.innerHTML = view.player;
  stage.append(make("script", script));
}

function showComparison({ rows }) {
  one(".compare tbody").replaceChildren(
    ...rows.map(([system, ...cells]) => {
      const choose = () => (change({ system }), form.scrollIntoView({ block: "center" }));
      const tr = row([button(system, choose, "link"), ...cells]);
      tr.classList.toggle("current", system === link.system);
      return tr;
    }),
  );
}

function open(asked) {
  awaited = asked;
  return turn(async () => {
    if (awaited !== asked) return;
    const view = await ask("view", asked).finally(() => awaited === asked && (awaited = null));
    showView(asked, view);
    ask("comparison", link).then(showComparison, () => {});
  });
}

// Show the result for the form's current values. The gold tree is kept unless the sentence has
// changed. If the model has changed, the new model's own system is used.
function change(what) {
  const { moves: _, then, system, root, ...kept } = link,
    typed = form.sentence.value;
  const same = typed === link.sentence,
    model = form.model.value;
  const chosen = model === link.model ? { system, ...(root && { root }) } : {};
  open({ ...(same ? kept : { sentence: typed }), model, ...chosen, ...what });
}

export function show(asked) {
  if (!asked) return;
  form.sentence.value = asked.sentence ?? link.sentence;
  open({ sentence: link.sentence, model: first, ...asked });
}

form.onsubmit = (event) => {
  event.preventDefault();
  if (!awaited && form.sentence.value !== link.sentence) keep("parse", link);
  one(".primary").focus(); // so that the arrow keys step, and a phone hides its keyboard
  change({});
};
form.model.onchange = () => change({});
form.system.onchange = () => change({ system: form.system.value });
stage.addEventListener("step", ({ detail }) => {
  link.moves = moves.slice(0, detail).join(" ");
  // Other people do not have a model that was trained in this page, so the link also stores the
  // later moves.
  if (!Object.hasOwn(data.parse.models, link.model)) link.then = moves.slice(detail).join(" ");
  if (!awaited) remember("parse", link);
});
for (const each of panel.querySelectorAll(".downloads button")) {
  each.onclick = () =>
    turn(async () => download(`tree.${each.value}`, (await ask("download", link, { to: each.value })).text));
}
document.addEventListener("keydown", (event) => {
  const elsewhere = panel.hidden || event.target.closest("input, select, .malt-player");
  if (!elsewhere && ["ArrowLeft", "ArrowRight"].includes(event.key))
    one(".malt-player").dispatchEvent(new KeyboardEvent("keydown", event));
});

offer(form.model, models);
offer(form.system, data.systems);
showView(link, data.parse.view);
showComparison(data.parse.view);
