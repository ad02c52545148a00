// A Python in a worker of its own, so that the page never waits for it and can always stop it.

import { data, file, folder } from "lab/files.js";

export class Stopped extends Error {}

export class Python {
  #worker = null;
  #waiting = [];
  #sent = new Map();
  #queue = Promise.resolve();

  // `tab` is the module that it will be asked for first.
  constructor(tab) {
    this.tab = tab;
  }

  start() {
    this.#worker ??= this.#started();
    return this.#worker;
  }

  // Starts before it is asked, but after `quick`: one at a time starts sooner.
  async warm() {
    try {
      await quick.start();
      await this.start();
    } catch {
      // Whoever asks next is told why.
    }
  }

  async #started() {
    const names = ["package.zip", ...Object.keys(data.pinned).filter((name) => name.startsWith("pyodide/"))];
    const runtime = Object.fromEntries(
      await Promise.all(names.map(async (name) => [name.split("/").at(-1), await file(name)])),
    );
    const worker = new Worker(import.meta.resolve("lab/worker.js"), { type: "module" });
    await new Promise((resolve, reject) => {
      worker.onerror = (event) =>
        reject(new Error(`${event.message ?? "the browser refused"}. Try a current Chrome, Edge, Firefox or Safari.`));
      worker.onmessage = resolve;
      worker.postMessage({ runtime, tab: this.tab });
    });
    worker.onmessage = (event) => this.#heard(event.data);
    worker.onerror = (event) => this.stop(new Error(`Python stopped (${event.message}), and has been started again`));
    return worker;
  }

  #heard({ progress, share, answer, blob }) {
    if (!answer) return this.#waiting[0]?.onProgress(progress, share);
    const { resolve, reject } = this.#waiting.shift();
    if (answer.error) return reject(new Error(answer.error));
    if (blob) folder.set(answer.file, blob);
    resolve(answer);
  }

  // Calls a function of `malt_ref.lab`, such as "parse.view", after giving it the files it `needs`.
  ask(name, args, { needs = [], onProgress = () => {} } = {}) {
    return new Promise((resolve, reject) => {
      const request = { resolve, reject, onProgress };
      this.#waiting.push(request);
      this.#queue = this.#queue
        .then(async () => {
          const worker = await this.start(),
            files = {};
          const fresh = needs.filter((each) => folder.has(each) && this.#sent.get(each) !== folder.get(each));
          for (const each of fresh) files[each] = await (await folder.get(each)).arrayBuffer();
          if (!this.#waiting.includes(request)) return;
          for (const each of fresh) this.#sent.set(each, folder.get(each));
          worker.postMessage({ name, args, files });
        })
        .catch((error) => {
          this.#waiting = this.#waiting.filter((each) => each !== request);
          reject(error);
        });
    });
  }

  // Nothing gentler can interrupt Python from outside. A new one starts at once.
  stop(reason = new Stopped()) {
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
    // A busy worker takes a while to die, and what it says meanwhile is not about its successor.
    this.#worker?.then(
      (worker) => Object.assign(worker, { onmessage: null, onerror: (event) => event.preventDefault() }).terminate(),
      () => {},
    );
    this.#worker = null;
    this.#sent.clear();
    this.start().catch(() => {});
  }
}

// Parse and Play answer at once, so they share one. Train and Assignments each have their own.
export const quick = new Python("parse");
