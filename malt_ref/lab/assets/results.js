// The lower half of the Train tab: the table of runs, and the features and errors of one of them.

import { button, counted, download, make, notes, row } from "lab/dom.js";
import { modelName, runs } from "lab/runs.js";
import { go, tabs } from "lab/state.js";

const SENTENCES = 50; // how many sentences with errors are listed at a time
const one = (selector) => document.querySelector(`#train ${selector}`);
let shown; // the run whose errors are listed

// Return the name of a run's features. Edited features are named after the first run that used them,
// so two runs have the same name only if they have the same features.
function featuresTitle(run) {
  const first = runs.find((other) => other.text === run.text);
  return `${run.edited ? `edited in run ${first.number}` : run.features} (${run.sizes.features})`;
}

// Show the table of runs, and the details of the run `selected`. A click on a run calls `select(run)`.
export function showRuns(selected, select) {
  const focused = [...one(".runs").querySelectorAll("button")].indexOf(document.activeElement);
  one(".runs tbody").replaceChildren(
    ...runs.map((run) => {
      const errors = run.wrong.reduce((sum, sentence) => sum + sentence.errors.length, 0);
      const tr = row([
        button(`Run ${run.number}`, () => select(run), "link"),
        run.uas,
        run.las,
        errors,
        run.system,
        `${run.learner} ${run.options}`,
        featuresTitle(run),
        `${run.titles.treebank} (${run.sizes.treebank})`,
        `${run.titles.test} (${run.sizes.test})`,
        run.seconds,
      ]);
      tr.classList.toggle("current", run === selected);
      tr.querySelector("button").setAttribute("aria-current", run === selected);
      return tr;
    }),
  );
  one(".runs").querySelectorAll("button")[focused]?.focus();
  one(".runs").parentElement.hidden = !runs.length;
  one(".empty").hidden = runs.length > 0;
  one(".run").hidden = !selected;
  if (selected && selected !== shown) showRun(selected);
  shown = selected;
}

function showRun(run) {
  one(".run h2").textContent = `Run ${run.number}`;
  one(".run .report").textContent = [`Training: ${run.report.join("; ")}.`, ...notes(run.notes)].join(" ");
  one(".run summary").textContent = `Its features: ${featuresTitle(run)}`;
  one(".run pre").textContent = run.text;
  one(".run .save").onclick = () => download(modelName(run), run.model);
  const advice = tabs.has("parse") ? " Click one to see the move that made it." : "";
  one(".errors h3").textContent = run.wrong.length ? `Its errors.${advice}` : "It made no errors.";
  const list = one(".errors ol");
  one(".more").onclick = () => {
    const next = run.wrong.slice(list.children.length, list.children.length + SENTENCES);
    list.append(...next.map((sentence) => item(run, sentence)));
    one(".more").hidden = list.children.length === run.wrong.length;
  };
  list.replaceChildren();
  one(".more").onclick();
}

// Return the list item for one sentence with errors.
function item(run, { link, errors, opens }) {
  const wrong = new Set(errors.map(([node]) => node));
  const words = link.sentence.split(" ").flatMap((form, k) => [wrong.has(k + 1) ? make("mark", form) : form, " "]);
  const open = (node) => {
    go("parse", { ...link, model: modelName(run), system: run.system, word: `${node}` });
    document.getElementById("tab-parse").focus();
  };
  const lines = errors.map(([node, word, parsed, gold]) => {
    const text = [make("b", make("bdi", word)), " is ", make("bdi", parsed), ", but should be ", make("bdi", gold)];
    return opens && tabs.has("parse") ? button(text, () => open(node), "link") : make("span", text);
  });
  const tooLong =
    opens || !tabs.has("parse")
      ? []
      : [
          make("span", `This sentence has ${counted(words.length / 2, "word")}, which is too many for the Parse tab.`, {
            className: "said",
          }),
        ];
  return make("li", [make("p", words, { dir: "auto" }), ...tooLong, ...lines]);
}
