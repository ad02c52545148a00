// The Play tab. The link holds the whole state of the game. After each change, Python replays the
// moves and checks them.

import { remember } from "lab/address.js";
import { button, inTurn, make, offer } from "lab/dom.js";
import { draw } from "lab/drawing.js";
import { data } from "lab/files.js";
import { quick } from "lab/python.js";

const KEYS = { SH: "s", RE: "e", LA: "l", RA: "r", NA: "n", SW: "w" };
const panel = document.getElementById("game"),
  one = (selector) => panel.querySelector(selector);
const form = one("form"),
  turn = inTurn(panel),
  { trees, hints } = data.play;
let link, view;

function showView(asked, made) {
  view = made;
  link = { ...asked, moves: view.moves.join(" ") };
  const { sentence, heads, labels, tags } = link;
  let number = trees.findIndex((tree) => tree.sentence === sentence && tree.heads === heads);
  if (number < 0) number = trees.push({ sentence, heads, ...(labels && { labels }), ...(tags && { tags }) }) - 1;
  offer(
    form.tree,
    trees.map((tree, k) => [`${k}`, tree.sentence]),
  );
  [form.tree.value, form.system.value, form.help.value] = [number, link.system, link.help];
  one(".goal").innerHTML = view.goal; // Python has escaped every word
  one(".progress").innerHTML = view.progress;
  one(".boards").style.setProperty("--width", one(".goal svg").viewBox.baseVal.width);
  one(".structures").dir = view.rtl ? "rtl" : "ltr";
  one(".structures").replaceChildren(
    ...Object.entries(view.structures).map(([title, words]) =>
      make(
        "div",
        [
          make("b", title),
          make(
            "div",
            words.map((word) => make("bdi", word)),
          ),
        ],
        { className: title },
      ),
    ),
  );
  showKinds();
  say(view.said.join("\n") || (view.moves.length ? "" : "You are the oracle. Which move comes first?"), view.mark);
  one(".made").textContent = link.moves && `Your moves: ${link.moves}`;
  for (const each of [one(".undo"), one(".restart")]) each.ariaDisabled = !view.moves.length;
  scrollToCurrentWords();
}

// Scroll a wide tree to the front of the buffer, and scroll each stack to its top.
function scrollToCurrentWords() {
  const next = one(".progress rect.teal") ?? one(".progress rect.amber"),
    frame = one(".boards");
  if (next)
    frame.scrollLeft += next.getBoundingClientRect().left - frame.getBoundingClientRect().left - frame.clientWidth / 2;
  for (const list of panel.querySelectorAll(":is(.stack, .inactive) div"))
    list.scrollLeft = view.rtl ? -list.scrollWidth : list.scrollWidth;
}

// Update the move buttons. They are reused from move to move, so that they keep the keyboard focus.
function showKinds() {
  const kinds = one(".kinds");
  if (kinds.dataset.system !== link.system) {
    kinds.replaceChildren(
      ...view.kinds.map(([kind, title]) =>
        button([`${title} `, make("kbd", KEYS[kind].toUpperCase())], () => move(kind), "primary"),
      ),
    );
    kinds.dataset.system = link.system;
  }
  view.kinds.forEach(([kind, , objection], k) => {
    kinds.children[k].classList.toggle("illegal", Boolean(objection));
    kinds.children[k].title = objection ? `${kind} is illegal: ${objection}` : kind;
  });
}

function say(text, mark) {
  Object.assign(one(".verdict"), { textContent: text, className: `verdict ${mark}` });
}

// Queue a change to the game. The user may press keys faster than Python answers, so `next`, which
// returns the new link, is called only after the earlier changes are done.
function change(next) {
  return turn(async () => {
    const asked = next();
    if (!asked) return;
    showView(asked, await quick.ask("play.view", { link: asked }));
    remember("play", link);
  });
}

function move(kind) {
  change(() => {
    const [, title, objection] = view.kinds.find(([each]) => each === kind) ?? [];
    if (objection) say(`${title} is illegal: ${objection}.`, "");
    return title && !objection && { ...link, moves: `${link.moves} ${kind}` };
  });
}

const undo = () => change(() => ({ ...link, moves: view.moves.slice(0, -1).join(" ") }));
const begin = (tree) =>
  change(() => ({ ...tree, system: link.system, help: link.help, ...(link.root && { root: link.root }) }));

export function show(asked) {
  scrollToCurrentWords();
  if (!asked) return remember("play", link);
  const { system, help, ...tree } = data.play.link;
  change(() => ({
    ...(!asked.sentence && tree),
    system,
    ...asked,
    help: Object.hasOwn(hints, asked.help) ? asked.help : help,
  }));
}

form.tree.onchange = () => begin(trees[form.tree.value]);
form.system.onchange = ({ target: { value } }) => change(() => ({ ...link, system: value, moves: "" }));
form.help.onchange = ({ target: { value } }) => change(() => ({ ...link, help: value }));
form.draw.onclick = async () => {
  panel.hidden = true;
  const tree = await draw();
  panel.hidden = false;
  form.draw.focus();
  if (tree) begin(tree);
};
one(".undo").onclick = undo;
one(".restart").onclick = () => change(() => ({ ...link, moves: "" }));
document.addEventListener("keydown", (event) => {
  if (panel.closest("[hidden]") || event.altKey || event.ctrlKey || event.metaKey) return;
  const key = event.key.toLowerCase(),
    kind = Object.keys(KEYS).find((each) => KEYS[each] === key);
  if (!kind && key !== "u" && key !== "backspace") return;
  event.preventDefault();
  kind ? move(kind) : undo();
});

offer(form.system, data.systems);
offer(form.help, Object.entries(hints));
form.help.disabled = form.help.length === 1;
showView(data.play.link, data.play.view);
