// The Train tab: the form with the settings, and the code that trains one model at a time.
//
// The link holds the settings. Without "test" or "features", the usual ones for the other settings
// are used. The student's edits of a feature model are saved in the browser, under its name.

import { setMenu, without } from "lab/dom.js";
import { Editor } from "lab/editor.js";
import { data } from "lab/files.js";
import { LossChart } from "lab/loss.js";
import { Stopped } from "lab/python.js";
import { showRuns } from "lab/results.js";
import { addRun, removeRun, runs, runsLoaded } from "lab/runs.js";
import { onSavedElsewhere, read, save } from "lab/saved.js";
import { Tab } from "lab/state.js";
import { addFile, decide, described, filesOf, python, showFiles, titleOf } from "lab/treebanks.js";
import { treebankNamed, treebanks, treebanksLoaded, undecided } from "lab/treebanks.js";

const EXAMPLES = { knn: "-k 3", perceptron: "-i 5", neural: "-h 32 -i 2" };
const tab = new Tab("train", { complete, showControls, load, showView: show, enter }),
  { one } = tab;
const form = one("form"),
  { testFor, learners, features, suited } = data.train;
const editor = new Editor(one("textarea"), saveFeatures, () => form.requestSubmit());
const lossChart = new LossChart(one(".loss"));
let training = false;

function complete(link) {
  return { ...data.train.link, ...link };
}

function load() {
  return Promise.all([runsLoaded, treebanksLoaded]);
}

function enter() {
  editor.show();
  python.warm();
}

const testOf = (link) => link.test ?? (Object.hasOwn(testFor, link.treebank) ? testFor[link.treebank] : "");
const usualFeatures = (link) => suited[link.system]?.[link.learner] ?? Object.keys(features)[0];
const key = (name) => `malt-ref:features ${name}`;
const textOf = (name) => read(key(name)) || features[name];
const isEdited = (name) => textOf(name) !== features[name];
const featuresTitle = (name) => (isEdited(name) ? `${name}, edited` : name);
const selectedRun = () => runs.find((run) => `${run.number}` === tab.link.run) ?? runs.at(-1);

// Return the name of the feature model that a link chooses, and its text with the student's edits.
function featuresOf(link) {
  const name = Object.hasOwn(features, link.features) ? link.features : usualFeatures(link);
  return { features: name, text: textOf(name), edited: isEdited(name) };
}

function showControls(link) {
  const names = treebanks().map(({ name }) => [name, titleOf(name)]);
  setMenu(form.treebank, names, link.treebank);
  setMenu(form.test, [["", "a tenth of it, kept out of training"], ...names], testOf(link));
  setMenu(form.system, data.systems, link.system);
  setMenu(form.learner, learners, link.learner);
  if (form.options.value !== (link.options ?? "")) form.options.value = link.options ?? "";
  form.options.placeholder = `optional, such as ${EXAMPLES[link.learner] ?? "-c 0.5"}`;
  const usual = ["", `usual for this system and learner: ${featuresTitle(usualFeatures(link))}`],
    named = Object.keys(features).map((name) => [name, featuresTitle(name)]);
  setMenu(form.named, [usual, ...named], Object.hasOwn(features, link.features) ? link.features : "");
  const { features: name, text, edited } = featuresOf(link);
  editor.open(text, name);
  form.revert.hidden = !edited;
}

// Draw the whole tab from the link, the treebanks and the runs.
function show() {
  showControls(tab.link);
  showFiles({ roleOf, setRole, redraw: (task) => tab.attempt(async () => (await task(), show())) });
  showRuns(selectedRun(), (run) => set({ run: `${run.number}` }));
}

// Change some settings. The value undefined removes a setting from the link.
function set(changes) {
  const removed = Object.keys(changes).filter((name) => changes[name] === undefined);
  tab.record(without({ ...tab.link, ...changes }, ...removed));
  decide(changes.treebank);
  decide(changes.test);
  tab.showError("");
  show();
}

function roleOf(name) {
  const [trains, tests] = [tab.link.treebank === name, testOf(tab.link) === name];
  return trains && tests ? "both" : trains ? "train" : tests ? "test" : "unused";
}

// Give a file a role. If it was the file to train on, no other file takes its place until one is chosen.
function setRole(name, role) {
  const { treebank, test } = tab.link;
  decide(name);
  set({
    treebank: ["train", "both"].includes(role) ? name : treebank === name ? "" : treebank,
    test: ["test", "both"].includes(role) ? name : test === name ? undefined : test,
  });
}

// Save the student's edit. The features are now their own choice, so they stop following the learner.
function saveFeatures() {
  const name = featuresOf(tab.link).features;
  save(key(name), editor.text || "\n");
  set({ features: name });
}

// Return the settings for a run. Throw an error if the student still has to choose something.
function settings() {
  const { link } = tab,
    unclear = undecided()
      .map(({ name }) => name)
      .filter((name) => roleOf(name) === "unused");
  if (unclear.length)
    throw new Error(
      `choose a role for ${unclear.sort().join(" and ")}: to train on, to test on, or not used`,
    );
  const [treebank, test] = [treebankNamed(link.treebank), testOf(link) && treebankNamed(testOf(link))];
  if (!treebank) throw new Error("choose a file under “Train on”");
  if (test === undefined) throw new Error("choose a file under “Test on”");
  return { treebank, test: test || null, system: link.system, learner: link.learner, options: link.options ?? "" };
}

function showProgress(said, share, loss) {
  if (loss !== undefined) lossChart.add(share, loss);
  one("form .said").textContent = said;
  share ? (one("progress").value = share) : one("progress").removeAttribute("value");
}

function showTraining(on) {
  form.train.setAttribute("aria-disabled", (training = on));
  if (!on && document.activeElement === form.cancel) form.train.focus();
  form.cancel.hidden = one("progress").hidden = !on;
}

async function train() {
  const { treebank, test, ...chosen } = settings(),
    used = featuresOf(tab.link);
  const args = { ...chosen, treebank: described(treebank), test: test && described(test), features: used.text };
  let said = "";
  showTraining(true);
  lossChart.clear();
  showProgress("Starting…");
  try {
    const { bytes, ...result } = await python.ask("train.run", args, {
      files: filesOf(treebank, test),
      onProgress: showProgress,
    });
    const run = {
      ...chosen,
      ...used,
      ...without(result, "file"),
      model: bytes,
      treebank: treebank.name,
      test: test?.name ?? "",
      versions: [treebank.version, test?.version],
      titles: { treebank: titleOf(treebank.name), test: test ? titleOf(test.name) : "kept out of training" },
    };
    await addRun(run);
    set({ run: undefined });
    said = `Run ${run.number} has LAS ${run.las}.`;
    one(".runs .current").scrollIntoView({ block: "nearest" });
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    said = "Cancelled.";
  } finally {
    showProgress(said);
    showTraining(false);
  }
}

// Put a run's settings and features back into the form.
function restore(run) {
  const { treebank, test, system, learner, options, features: name, text, number } = run;
  const wouldBeLost = isEdited(name) && !runs.some((other) => other.text === textOf(name));
  if (wouldBeLost && !confirm(`Replace your edits of ${name}? No run has them.`)) return;
  save(key(name), text);
  set({ treebank, test, system, learner, options, features: name });
  const changed = [treebank, test].filter(
    (file, k) => file && (!treebankNamed(file) || treebankNamed(file).version !== run.versions[k]),
  );
  const warnings = changed.map((file) => `Note: ${file} has been changed or removed since that run.`);
  showProgress([`These are the settings of run ${number}.`, ...warnings].join(" "));
  form.train.focus();
}

function addFiles(files) {
  for (const file of [...files]) tab.attempt(async () => (await load(), await addFile(file), show()));
}

form.onsubmit = (event) => {
  event.preventDefault();
  if (!training) tab.attempt(train);
};
form.cancel.onclick = () => python.stop();
for (const name of ["treebank", "test", "system", "learner"])
  form[name].onchange = () => set({ [name]: form[name].value });
form.options.oninput = () => set({ options: form.options.value || undefined });
form.named.onchange = () => set({ features: form.named.value || undefined });
form.revert.onclick = () => {
  if (!confirm("Undo all your edits of this feature model?")) return;
  save(key(featuresOf(tab.link).features), "");
  show();
  form.named.focus();
};
one(".run .restore").onclick = () => restore(selectedRun());
one(".run .delete").onclick = () => {
  if (!confirm(`Delete run ${selectedRun().number} and its model?`)) return;
  tab.attempt(() => removeRun(selectedRun()));
  set({ run: undefined });
  form.train.focus();
};
form.file.onchange = () => {
  addFiles(form.file.files);
  form.file.value = ""; // or the browser would not report that the same file is chosen again
};
onSavedElsewhere(() => tab.view && show());
addEventListener("beforeunload", (event) => training && event.preventDefault());
// Catch files that are dropped anywhere on the page. Otherwise the browser would leave it to open them.
for (const type of ["dragover", "drop"]) {
  document.addEventListener(
    type,
    (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (tab.panel.hidden) return;
      event.stopPropagation();
      if (type === "drop") addFiles(event.dataTransfer.files);
    },
    true,
  );
}
