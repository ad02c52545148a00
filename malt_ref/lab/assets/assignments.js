// The Assignments tab. The code that is checked comes only from the editor, never from a link.

import { download, make, setMenu } from "lab/dom.js";
import { Editor } from "lab/editor.js";
import { data } from "lab/files.js";
import { Python, Stopped, quick } from "lab/python.js";
import { onSavedElsewhere, read, save } from "lab/saved.js";
import { Tab } from "lab/state.js";

const TIMEOUT = 15; // Python is stopped if it reports no progress for this many seconds
const tab = new Tab("assignments", { complete, showControls, load, showView, enter }),
  { one } = tab;
const form = one("form"),
  python = new Python("assignments"),
  editor = new Editor(one("textarea"), saveCode, check);
const { systems, system: usual } = data.assignments,
  briefs = new Map(data.assignments.briefs.map((each) => [each.name, each]));
const reports = new Map(); // the last report on each solution, with the code that was checked

// The link keeps its system while an assignment without one is open, for the next that has one.
function complete(link) {
  return { assignment: [...briefs.keys()][0], system: usual, ...link };
}

function enter() {
  editor.show();
  python.warm();
}

function showControls(link) {
  const titles = [...briefs.values()].map(({ name, title }) => [name, title]);
  setMenu(form.assignment, titles, link.assignment);
  setMenu(form.system, systems, link.system);
  form.system.parentElement.hidden = !briefs.get(link.assignment)?.hasSystem;
}

// Return an assignment's brief and starter code, and the key under which its solution is saved.
async function load({ assignment: name, system: chosen }) {
  if (!briefs.has(name)) throw new Error(`this page has no assignment “${name}”; choose one under “Assignment”`);
  const { hasSystem } = briefs.get(name),
    system = hasSystem ? chosen : "arc-eager";
  const handout =
    hasSystem && system !== usual ? await quick.ask("assignments.brief", { name, system }) : briefs.get(name);
  return { ...handout, name, system, key: `malt-ref ${name} ${system}` };
}

function showView({ name, brief, starter, key }) {
  one("article").innerHTML = brief; // Python has made it from Markdown, with all text escaped
  one("article").scrollTop = 0;
  for (const wide of one("article").querySelectorAll("pre")) wide.tabIndex = 0; // so that keys can scroll it
  one(".file").textContent = `${name}.py`;
  one(".kept").textContent = "";
  editor.open(read(key) ?? starter, key);
  editor.show();
  showReport();
}

function saveCode() {
  if (!tab.view) return;
  one(".kept").textContent = save(tab.view.key, editor.text) ? "is saved in this browser" : "is not saved";
  showReport();
}

// Show the last report on this solution. Its marks are shown only while the code is as it was checked.
// The text stays, since the student needs it while correcting the code.
function showReport() {
  const { code, parts = [], report = "", warning, line } = reports.get(tab.view?.key) ?? {},
    current = code === editor.text;
  const mark = ([part, status]) =>
    make("span", `${status === "passed" ? "✓" : "×"} ${part}: ${status}`, { className: status });
  one(".parts").replaceChildren(...(current ? parts.map(mark) : []));
  one(".outdated").hidden = current || !report;
  one(".report").textContent = current || parts.some(([, status]) => status !== "passed") ? report : "";
  one(".warning").textContent = current && warning ? `Warning: ${warning}.` : "";
  editor.mark(current && line);
}

// Start a timer that stops Python if it hangs. Python stops most endless loops itself, but it
// cannot stop one inside a built-in function, such as `sum`.
function watchdog() {
  const message =
    `your code was stopped after ${TIMEOUT} seconds in one operation; ` +
    "look for a huge range or number, an endless iterator, a long sleep, or an “except” that catches everything";
  return setTimeout(() => python.stop(new Error(message)), 1000 * TIMEOUT);
}

function check() {
  if (!one(".stop").hidden || !tab.view) return;
  const { name, system, key } = tab.view,
    code = editor.text;
  let timer;
  const restartTimer = () => (clearTimeout(timer), (timer = watchdog()));
  reports.delete(key);
  showReport();
  one(".stop").hidden = false;
  one(".said").textContent = `Checking ${name}.py…`;
  tab.attempt(async () => {
    try {
      // The timer does not run while Python starts.
      const timing = { onSent: restartTimer, onProgress: restartTimer, onCrash: () => clearTimeout(timer) };
      reports.set(key, { code, ...(await python.ask("assignments.check", { name, system, code }, timing)) });
      showReport();
      one(".parts").scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    } finally {
      clearTimeout(timer);
      if (document.activeElement === one(".stop")) one(".check").focus();
      one(".stop").hidden = true;
      one(".said").textContent = "";
    }
  });
}

form.onchange = () => tab.open({ assignment: form.assignment.value, system: form.system.value || usual });
one(".check").onclick = check;
one(".stop").onclick = () => python.stop();
one(".save").onclick = () => download(`${tab.view.name}.py`, editor.text);
one(".reset").onclick = () => {
  if (!confirm("Replace your work with the starter code?")) return;
  editor.open(tab.view.starter, tab.view.key);
  saveCode();
};
onSavedElsewhere((key) => {
  if (key !== tab.view?.key || read(key) === null) return;
  editor.open(read(key), key);
  showReport();
});
