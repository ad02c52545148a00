// The table of training runs, and the errors of the selected run. A click opens an error in the
// Parse tab.

import { go } from "lab/address.js";
import { button, download, make, row } from "lab/dom.js";
import { folder } from "lab/files.js";
import { addModel } from "lab/parse.js";

const SENTENCES = 50; // how many sentences with errors are listed at a time
const one = (selector) => document.querySelector(`#train ${selector}`);

function item(run, { link, errors }) {
  const wrong = new Set(errors.map(([node]) => node));
  const words = link.sentence.split(" ").flatMap((form, k) => [wrong.has(k + 1) ? make("mark", form) : form, " "]);
  const open = (node) => (
    go("parse", { ...link, model: run.file, system: run.system, word: `${node}` }),
    scrollTo(0, 0)
  );
  return make("li", [
    make("p", words, { dir: "auto" }),
    ...errors.map(([node, word, parsed, gold]) =>
      button(
        [make("b", make("bdi", word)), " is ", make("bdi", parsed), ", but should be ", make("bdi", gold)],
        () => open(node),
        "link",
      ),
    ),
  ]);
}

function showErrors(run, tr) {
  const list = one(".errors ol");
  for (const each of tr.parentElement.children) each.classList.toggle("current", each === tr);
  one(".errors").hidden = false;
  one(".errors h2").textContent = run.wrong.length
    ? `The errors of run ${run.number}. Click one to see the move that made it.`
    : `Run ${run.number} made no errors.`;
  one(".more").onclick = () => {
    list.append(
      ...run.wrong.slice(list.children.length, list.children.length + SENTENCES).map((each) => item(run, each)),
    );
    one(".more").hidden = list.children.length === run.wrong.length;
  };
  list.replaceChildren();
  one(".more").onclick();
}

export function addRun(run) {
  const count = run.wrong.reduce((sum, { errors }) => sum + errors.length, 0);
  const tr = row([
    run.number,
    run.uas,
    run.las,
    button(`${count} error${count === 1 ? "" : "s"}`, () => showErrors(run, tr)),
    run.system,
    `${run.learner} ${run.options}`,
    run.features,
    run.treebank,
    run.test,
    run.seconds,
    button("Download model", () => download(run.file, folder.get(run.file))),
  ]);
  one(".runs tbody").append(tr);
  one(".runs").hidden = false;
  one(".empty").hidden = true;
  addModel(run.file, `Run ${run.number}: ${run.learner}, ${run.system}`);
  showErrors(run, tr);
  tr.scrollIntoView({ block: "nearest" });
}
