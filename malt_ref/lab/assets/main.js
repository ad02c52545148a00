// Starts the page: its tabs, the "Copy link" button, and Python.

import { data } from "lab/files.js";
import { quick } from "lab/python.js";
import { address, followAddress, go } from "lab/state.js";

const one = (id) => document.getElementById(id),
  names = data.tabs;

quick
  .start()
  .catch((error) => (one("failure").textContent = `Python could not start: ${error.message}`))
  .then(() => (one("status").textContent = ""));

for (const name of names) await import(`lab/${name}.js`);
followAddress();

names.forEach((name, k) => {
  one(`tab-${name}`).onclick = () => go(name);
  one(`tab-${name}`).onkeydown = (event) => {
    const place = { ArrowLeft: k - 1, ArrowRight: (k + 1) % names.length, Home: 0, End: -1 }[event.key];
    if (place === undefined || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    go(names.at(place));
    one(`tab-${names.at(place)}`).focus();
  };
});

one("copy").onclick = async () => {
  try {
    await navigator.clipboard.writeText(address());
    one("copy").textContent = "Copied";
    setTimeout(() => (one("copy").textContent = "Copy link"), 1500);
  } catch {
    prompt("The link to what you see:", address()); // only a secure page may use the clipboard
  }
};
document.body.dataset.started = "";
