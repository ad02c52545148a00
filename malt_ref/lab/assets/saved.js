// Keeps the student's work in the browser, so that it is still there after a reload.
//
// A browser may refuse to store it, as in a private window or when its storage is full. The work is
// then kept only in memory, and the page says so.

const unsaved = new Map();
let failed = false;

function reportFailure() {
  failed = true;
  document.getElementById("unsaved").hidden = false;
}

addEventListener("beforeunload", (event) => failed && event.preventDefault());

// Return the text that is saved under a key, or null.
export function read(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

// Save a text under a key. Return whether it will survive a reload.
export function save(key, text) {
  try {
    localStorage.setItem(key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
    reportFailure();
  }
  return !unsaved.has(key);
}

// Call `changed(key)` when another window saves a text. Otherwise this window's older text would
// overwrite it.
export const onSavedElsewhere = (changed) => addEventListener("storage", (event) => changed(event.key));

// Models and treebanks are too large for `localStorage`, so they go into a database, IndexedDB.

let database;

const finished = (request) =>
  new Promise((resolve, reject) => {
    const transaction = request.transaction ?? {};
    if (request.transaction) transaction.oncomplete = () => resolve(request.result);
    else request.onsuccess = () => resolve(request.result);
    request.onerror = transaction.onabort = reject;
  });

function openDatabase() {
  const request = indexedDB.open("malt-ref", 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("runs", { keyPath: "number", autoIncrement: true });
    request.result.createObjectStore("treebanks", { keyPath: "name" });
  };
  return finished(request);
}

async function inStore(name, mode, ask) {
  const opened = await (database ??= openDatabase());
  return finished(ask(opened.transaction(name, mode).objectStore(name)));
}

// Return the functions that read and change the saved "runs" or "treebanks". `put` returns the
// record's key, or undefined if it could not be saved.
export const records = (name) => ({
  all: () => inStore(name, "readonly", (store) => store.getAll()).catch(() => []),
  put: (record) => inStore(name, "readwrite", (store) => store.put(record)).catch(reportFailure),
  remove: (key) => inStore(name, "readwrite", (store) => store.delete(key)).catch(() => {}),
});
