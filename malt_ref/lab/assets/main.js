// Sets up the tabs, the "Copy link" button, and the status line shown while Python starts.

import { follow, go } from "lab/address.js";
import { quick } from "lab/python.js";
import * as assignments from "lab/assignments.js";
import * as parse from "lab/parse.js";
import * as play from "lab/play.js";
import * as train from "lab/train.js";

const TABS = { parse, play, train, assignments },
  names = Object.keys(TABS);
const one = (id) => document.getElementById(id);

quick.start().then(
  () => (one("status").textContent = ""),
  (error) => {
    one("status").textContent = "";
    one("failure").textContent = `Python could not start: ${error.message}`;
  },
);

names.forEach((name, k) => {
  one(`tab-${name}`).onclick = () => go(name);
  one(`tab-${name}`).onkeydown = (event) => {
    const next = names.at((k + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0)) % names.length);
    if (next === name || event.altKey) return;
    event.stopPropagation();
    go(next);
    one(`tab-${next}`).focus();
  };
});

follow(names, (tab, link) => {
  for (const name of names) {
    one(name).hidden = name !== tab;
    one(`tab-${name}`).setAttribute("aria-selected", name === tab);
  }
  TABS[tab].show(link);
});

one("copy").onclick = async () => {
  try {
    await navigator.clipboard.writeText(location.href);
    one("copy").textContent = "Copied";
    setTimeout(() => (one("copy").textContent = "Copy link"), 1500);
  } catch {
    prompt("The link to what you see:", location.href); // only a secure page may use the clipboard
  }
};
