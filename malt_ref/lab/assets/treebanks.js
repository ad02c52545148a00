// The Train tab's treebanks: the page's own, and the files that the student adds.
//
// A treebank has a `name` and the settings that say how to read it, as in lab/treebanks.py. An added
// one also has its `bytes`, and is saved in the browser. It is `undecided` until the student says
// what it is for, because a file's name does not tell whether to train or to test on it.

import { button, counted, make, notes, setMenu } from "lab/dom.js";
import { data, file } from "lab/files.js";
import { Python, Stopped } from "lab/python.js";
import { records } from "lab/saved.js";

const MOST_BYTES = 100e6;
const ROLES = [
  ["train", "Train on it"],
  ["test", "Test on it"],
  ["both", "Train and test on it"],
  ["unused", "Not used"],
];
const saved = records("treebanks"),
  list = document.querySelector("#train .files");
const added = new Map(),
  items = new Map(); // the list item of each added treebank, by name

export const python = new Python("train");
export const treebanksLoaded = saved.all().then((found) => found.forEach((each) => added.set(each.name, each)));

export const treebanks = () => [...added.values(), ...data.train.treebanks.filter(({ name }) => !added.has(name))];
export const treebankNamed = (name) => treebanks().find((each) => each.name === name);
export const undecided = () => [...added.values()].filter((each) => each.undecided);
export const titleOf = (name) => name.replace(/^sample:(.*)/, "sample $1");

// Return a treebank's name and settings, as Python needs them.
export const described = ({ name, encoding, format, columns, tag_column }) => ({
  name,
  encoding,
  format,
  columns,
  tag_column,
});

// Return the files that Python needs to read these treebanks. It has the samples already.
export const filesOf = (...needed) =>
  Object.fromEntries(
    needed
      .filter((each) => each?.bytes || data.files.includes(each?.name))
      .map((each) => [each.name, each.bytes ?? file(each.name)]),
  );

// Add a file that the student has chosen or dropped. It replaces an added file with the same name.
export async function addFile(chosen) {
  if (chosen.size > MOST_BYTES)
    throw new Error(`${chosen.name} has more than ${MOST_BYTES / 1e6} MB, which is the limit here; use a part of it`);
  const bytes = await chosen.arrayBuffer().catch(() => {
    throw new Error(`${chosen.name} cannot be read; if it is a folder, choose the files inside it`);
  });
  const name = data.train.treebanks.some((each) => each.name === chosen.name) ? `my-${chosen.name}` : chosen.name;
  await store({ undecided: true, ...added.get(name), name, bytes, version: Date.now(), summary: null });
}

async function store(treebank) {
  added.set(treebank.name, treebank);
  await saved.put(treebank);
}

// Record that the student has said what a file is for.
export function decide(name) {
  if (added.get(name)?.undecided) store(Object.assign(added.get(name), { undecided: false }));
}

// Read a treebank in Python, and store its size or its error as its `summary`.
async function summarise(treebank) {
  let summary;
  try {
    const answer = await python.ask("train.size", { treebank: described(treebank) }, { files: filesOf(treebank) });
    summary = { text: [`${counted(answer.sentences, "sentence")}.`, ...notes(answer.notes)].join(" ") };
  } catch (error) {
    if (error instanceof Stopped) return summarise(treebank); // a training run was cancelled
    summary = { text: `Error: ${error.message}`, failed: true };
  }
  if (added.get(treebank.name) === treebank) await store(Object.assign(treebank, { summary }));
}

const beingRead = new WeakSet();

// Show each added file with its role. `roleOf(name)` returns one of ROLES, `setRole(name, role)` is
// called when the student chooses one, and `redraw(task)` runs a task and then draws the tab again.
export function showFiles(actions) {
  for (const [name, item] of items) if (!added.has(name)) (item.remove(), items.delete(name));
  for (const [name, treebank] of added) {
    if (!items.has(name)) items.set(name, list.appendChild(makeItem(treebank, actions)));
    const item = items.get(name),
      role = actions.roleOf(name),
      asks = treebank.undecided && role === "unused";
    setMenu(item.querySelector(".role"), [...(asks ? [["", "Choose its role…"]] : []), ...ROLES], asks ? "" : role);
    item.classList.toggle("undecided", asks);
    item.querySelector(".summary").textContent = treebank.summary?.text ?? "Reading…";
    item.querySelector(".summary").classList.toggle("warning", Boolean(treebank.summary?.failed));
    if (treebank.summary?.failed) item.querySelector("details").open = true;
    if (!treebank.summary && !beingRead.has(treebank)) {
      beingRead.add(treebank);
      actions.redraw(() => summarise(treebank));
    }
  }
}

function makeItem(treebank, { setRole, redraw }) {
  const { name } = treebank;
  const setting = (title, field, choices) => {
    const control = choices
      ? make("select")
      : make("input", [], { placeholder: "detect", autocapitalize: "none", spellcheck: false });
    if (choices) setMenu(control, [["", "detect"], ...choices]);
    control.value = treebank[field] ?? "";
    control.onchange = () =>
      redraw(() =>
        store({ ...added.get(name), [field]: control.value.trim() || null, version: Date.now(), summary: null }),
      );
    return make("label", [title, control]);
  };
  const role = make("select", [], { className: "role", onchange: () => setRole(name, role.value) });
  const remove = () => {
    added.delete(name);
    setRole(name, "unused");
    redraw(() => saved.remove(name));
    document.querySelector("#train [name=file]").focus();
  };
  const settings = [
    setting("Encoding", "encoding"),
    setting("Format", "format", data.train.formats),
    setting("Columns", "columns"),
    setting("Tags", "tag_column", ["upos", "xpos"]),
  ];
  return make("li", [
    make("div", [make("label", [make("b", name), role], { className: "grow" }), button("Remove", remove, "")], {
      className: "row",
    }),
    make("p", [], { className: "summary", role: "status" }),
    make("details", [make("summary", "How to read this file"), make("div", settings, { className: "settings" })]),
  ]);
}
