// The Assignments tab. The code that is checked comes only from the editor, never from a link.

import { remember } from "lab/address.js";
import { download, inTurn, make, offer } from "lab/dom.js";
import { Editor } from "lab/editor.js";
import { data } from "lab/files.js";
import { Python, Stopped, quick } from "lab/python.js";

const TIMEOUT = 15; // Python is stopped if it reports no progress for this many seconds
const panel = document.getElementById("assignments"),
  one = (selector) => panel.querySelector(selector);
const form = one("form"),
  turn = inTurn(panel),
  python = new Python("assignments");
const { withSystem } = data.assignments,
  briefs = new Map(data.assignments.briefs.map((each) => [each.name, each])),
  [usual] = data.systems;
const editor = new Editor(one("textarea"), keep, check),
  work = new Map();
let current;

const key = () => `malt-ref ${current.name} ${current.system}`;

// Return the student's saved code. A browser may refuse storage, as in a private window or a frame.
function kept() {
  try {
    return localStorage.getItem(key()) ?? work.get(key());
  } catch {
    return work.get(key());
  }
}

function keep() {
  work.set(key(), editor.text);
  try {
    localStorage.setItem(key(), editor.text);
    one(".kept").textContent = "is saved in this browser";
  } catch {
    one(".kept").textContent = "cannot be saved in this browser, so download it before you leave";
  }
}

async function open(name, chosen) {
  const system = withSystem.includes(name) ? chosen : usual;
  try {
    const { brief, starter } =
      system === usual ? briefs.get(name) : await quick.ask("assignments.brief", { name, system });
    current = { name, system, starter };
    one("article").innerHTML = brief; // Python has made it from Markdown, with all text escaped
  } finally {
    [form.assignment.value, form.system.value] = [current.name, current.system];
  }
  form.system.parentElement.hidden = !withSystem.includes(name);
  one(".file").textContent = `${name}.py`;
  one("article").scrollTop = 0;
  editor.open(kept() ?? current.starter);
  showReport({});
}

function showReport({ parts = [], report = "", warning, line }) {
  one(".parts").replaceChildren(
    ...parts.map(([part, status]) =>
      make("span", `${status === "passed" ? "✓" : "×"} ${part}: ${status}`, { className: status }),
    ),
  );
  Object.assign(one(".report"), { textContent: report, hidden: !report });
  Object.assign(one(".warning"), { textContent: warning ? `Warning: ${warning}.` : "", hidden: !warning });
  editor.mark(line);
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
  if (!one(".stop").hidden) return;
  one(".stop").hidden = false;
  turn(async () => {
    let timer;
    const restartTimer = () => (clearTimeout(timer), (timer = watchdog()));
    showReport({});
    one(".error").textContent = "";
    one(".said").textContent = "Checking…";
    form.inert = true;
    try {
      const asked = python.ask(
        "assignments.check",
        { name: current.name, system: current.system, code: editor.text },
        { onProgress: restartTimer },
      );
      await Promise.race([asked, python.start()]); // Python's start-up time does not count
      restartTimer();
      showReport(await asked);
      one(".parts").scrollIntoView({ block: "nearest" });
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    } finally {
      clearTimeout(timer);
      if (document.activeElement === one(".stop")) one(".check").focus();
      one(".stop").hidden = true;
      form.inert = false;
      one(".said").textContent = "";
    }
  });
}

function choose(name, system) {
  turn(async () => {
    await open(briefs.has(name) ? name : current.name, system ?? usual);
    remember("assignments", { assignment: current.name, ...(current.system !== usual && { system }) });
  });
}

export function show(link) {
  editor.show();
  if (link) choose(link.assignment, link.system);
  python.warm();
}

form.onchange = () => choose(form.assignment.value, form.system.value);
one(".check").onclick = check;
one(".stop").onclick = () => python.stop();
one(".save").onclick = () => download(`${current.name}.py`, editor.text);
one(".reset").onclick = () =>
  confirm("Replace your work with the starter code?") && (editor.open(current.starter, true), keep());
// Load changes made in another window. Otherwise this window's older code would overwrite them.
addEventListener(
  "storage",
  (event) => event.key === key() && event.newValue !== null && editor.open(event.newValue, true),
);

offer(
  form.assignment,
  [...briefs.values()].map(({ name, title }) => [name, title]),
);
offer(form.system, data.systems);
open([...briefs.keys()][0], usual);
