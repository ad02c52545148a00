// The Train tab: the form with the settings, and the code that trains one model at a time.

import { inTurn, offer, sentence } from "lab/dom.js";
import { Editor } from "lab/editor.js";
import { data, folder } from "lab/files.js";
import { Python, Stopped } from "lab/python.js";
import { addRun } from "lab/runs.js";

const EXAMPLES = { knn: "-k 3", perceptron: "-i 5" };
const panel = document.getElementById("train"),
  one = (selector) => panel.querySelector(selector);
const form = one("form"),
  turn = inTurn(panel),
  python = new Python("train");
const { treebanks, learners, features, suited } = data.train,
  tests = new Map(treebanks);
const editor = new Editor(
  one("textarea"),
  () => {},
  () => form.requestSubmit(),
);
let runs = 0,
  named;

const edited = () => named && editor.text !== features[named];
const title = (name) => name.replace(/^sample:(.*)/, "$1 (sample)");

function addTreebank(name) {
  for (const select of [form.treebank, form.test]) offer(select, [[name, title(name)]]);
}

// Add the user's treebanks. Among several files, one with "test" or "dev" in its name is used for
// testing.
function addFiles(files) {
  const isTest = (file) => files.length > 1 && /(^|[\W_])(test|dev)/i.test(file.name);
  for (const file of [...files].sort((a, b) => isTest(a) - isTest(b))) {
    folder.set(file.name, file);
    addTreebank(file.name);
    if (!isTest(file)) form.treebank.value = file.name;
    form.test.value = isTest(file) ? file.name : "";
  }
  const treebank = form.treebank.value;
  turn(async () => {
    showProgress(`Reading ${treebank}…`);
    const { said, notes } = await python
      .ask("train.size", { treebank }, { needs: [treebank] })
      .finally(() => showProgress(""));
    showProgress([said, ...notes].map(sentence).join(" "));
  });
}

// Load the default features for the chosen system and learner, unless the user has edited the
// features.
function useDefaultFeatures() {
  form.options.placeholder = `optional, such as ${EXAMPLES[form.learner.value] ?? "-c 0.5"}`;
  if (!edited()) startFrom(suited[form.system.value][form.learner.value]);
}

function startFrom(name) {
  form.named.value = named = name;
  editor.open(features[name]);
}

function showProgress(said, share) {
  one(".said").textContent = said;
  share ? (one("progress").value = share) : one("progress").removeAttribute("value");
}

async function train() {
  const names = ["treebank", "test", "system", "learner", "options"];
  const settings = Object.fromEntries(names.map((name) => [name, form[name].value]));
  const args = { ...settings, features: editor.text, file: `run-${runs + 1}.malt` };
  let said = "";
  showProgress("Starting…");
  try {
    const run = await python.ask("train.run", args, { needs: [args.treebank, args.test], onProgress: showProgress });
    addRun({
      ...settings,
      treebank: title(args.treebank),
      test: title(args.test || "a tenth of it"),
      number: ++runs,
      ...run,
    });
    said = [`Run ${runs}: ${run.report.join("; ")}`, ...run.notes].map(sentence).join(" ");
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    said = "Cancelled.";
  } finally {
    showProgress(said);
    busy(false);
  }
}

function busy(on) {
  form.train.ariaDisabled = on;
  if (!on && document.activeElement === form.cancel) form.train.focus();
  form.cancel.hidden = one("progress").hidden = !on;
}

export function show() {
  editor.show();
  python.warm();
}

form.onsubmit = (event) => {
  event.preventDefault();
  if (!form.cancel.hidden) return;
  busy(true);
  turn(train);
};
form.cancel.onclick = () => python.stop();
form.system.onchange = form.learner.onchange = useDefaultFeatures;
form.named.onchange = () => {
  if (!edited() || confirm("Replace the features that you have edited?")) startFrom(form.named.value);
  else form.named.value = named;
};
addEventListener("beforeunload", (event) => (runs || edited()) && event.preventDefault());
form.treebank.onchange = () => (form.test.value = tests.get(form.treebank.value) ?? "");
form.file.onchange = () => addFiles(form.file.files);
// Catch files dropped anywhere on the page. Otherwise the browser would open the file, and all runs
// would be lost.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(
    type,
    (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (panel.hidden) return;
      event.stopPropagation();
      if (type === "drop") addFiles(event.dataTransfer.files);
    },
    true,
  );
}

offer(form.test, [["", "a tenth of it, kept out of training"]]);
for (const [name] of treebanks) addTreebank(name);
offer(form.system, data.systems);
offer(form.learner, learners);
offer(form.named, Object.keys(features));
form.treebank.onchange();
useDefaultFeatures();
