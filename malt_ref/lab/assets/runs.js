// The training runs, which are saved in the browser. A run has its number, the settings of the Train
// tab, the text of its features, the result from lab/train.py, and the bytes of its model.

import { records } from "lab/saved.js";

const saved = records("runs");

export const runs = [];
export const runsLoaded = saved.all().then((found) => runs.push(...found));

export const modelName = (run) => `run-${run.number}.malt`;

let highest = 0; // no number is used twice, since Python keeps a model under its name

export async function addRun(run) {
  highest = Math.max(highest, runs.at(-1)?.number ?? 0);
  run.number = highest = (await saved.put(run)) ?? highest + 1;
  runs.push(run);
}

export function removeRun(run) {
  runs.splice(runs.indexOf(run), 1);
  return saved.remove(run.number);
}
