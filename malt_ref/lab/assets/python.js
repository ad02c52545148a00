// Runs Python in a web worker, so that the page stays responsive and can always stop it.

import { data, file } from "lab/files.js";

export class Stopped extends Error {}
class Crashed extends Error {} // an error in WebAssembly, after which this Python cannot be used

// Run `task`, and run it once more if Python crashes. In WebKit, Python sometimes crashes with "Out
// of bounds memory access" on work that succeeds at other times.
async function withSecondTry(task, onCrash = () => {}) {
  try {
    return await task();
  } catch (error) {
    if (!(error instanceof Crashed)) throw error;
    onCrash();
    return task();
  }
}

const stoppedBy = (cause) => `Python stopped (${cause}), and has been started again`;

export class Python {
  #worker = null;
  #waiting = [];
  #queue = Promise.resolve();

  // `tab` names the module of `malt_ref.lab` to import at start-up.
  constructor(tab) {
    this.tab = tab;
  }

  start() {
    this.#worker ??= withSecondTry(() => this.#started());
    return this.#worker;
  }

  // Start Python before it is needed. Wait for `quick` first, since two starting at once are
  // slower.
  async warm() {
    try {
      await quick.start();
      await this.start();
    } catch {
      // The next call of `ask` reports the error.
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
        reject(new Error(`${event.message ?? "unknown error"}. Try a current Chrome, Edge, Firefox or Safari.`));
      worker.onmessage = ({ data: { crash } }) => {
        if (!crash) return resolve();
        worker.terminate();
        reject(new Crashed(`Python could not start (${crash}); reload the page`));
      };
      worker.postMessage({ runtime, tab: this.tab });
    });
    worker.onmessage = (event) => this.#receive(event.data);
    worker.onerror = (event) => this.stop(new Error(stoppedBy(event.message)));
    return worker;
  }

  #receive({ progress, share, loss, answer, bytes, crash }) {
    if (crash) return this.stop(new Crashed(stoppedBy(crash)));
    if (!answer) return this.#waiting[0]?.onProgress(progress, share, loss);
    const { resolve, reject } = this.#waiting.shift();
    if (answer.error) return reject(new Error(answer.error));
    resolve(bytes ? { ...answer, bytes } : answer);
  }

  // Call a function of `malt_ref.lab`, such as "parse.view", and return a promise of its result.
  // `files` has the content of each file that the function reads, by name. If the function writes a
  // file, the result has its content as `bytes`. `onSent` is called when Python has started and gets
  // the request, and `onCrash` before the request is tried again.
  ask(name, args, { onCrash, ...options } = {}) {
    return withSecondTry(() => this.#send(name, args, options), onCrash);
  }

  #send(name, args, { files = {}, onSent = () => {}, onProgress = () => {} }) {
    return new Promise((resolve, reject) => {
      const request = { resolve, reject, onProgress };
      this.#waiting.push(request);
      this.#queue = this.#queue
        .then(async () => {
          const worker = await this.start();
          const contents = await Promise.all(Object.entries(files).map(async ([path, bytes]) => [path, await bytes]));
          if (!this.#waiting.includes(request)) return;
          worker.postMessage({ name, args, files: contents });
          onSent();
        })
        .catch((error) => {
          this.#waiting = this.#waiting.filter((each) => each !== request);
          reject(error);
        });
    });
  }

  // Terminate the worker and start a new one. There is no other way for the page to interrupt
  // Python.
  stop(reason = new Stopped()) {
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
    // A busy worker takes some time to end. Ignore its messages, or they would seem to come from
    // the new one.
    this.#worker?.then(
      (worker) => Object.assign(worker, { onmessage: null, onerror: (event) => event.preventDefault() }).terminate(),
      () => {},
    );
    this.#worker = null;
    this.start().catch(() => {});
  }
}

// The Parse and Play tabs have only quick requests, so they share this worker. The Train and
// Assignments tabs each have a separate one.
export const quick = new Python("parse");
