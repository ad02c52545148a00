// The state of the page: which tab is open, and a link for each tab. A link is an object of strings,
// such as { sentence: "Birds sing", heads: "2 0" }. The address and the screen are both drawn from it.
//
// The link goes after the # in the address, so it is never sent to a server. It is read only as
// data, never as code.

import { data } from "lab/files.js";

export const tabs = new Map();
let current, retry;

const query = (link) => `${new URLSearchParams(link)}`;
const same = (a, b) => query(Object.entries(a).sort()) === query(Object.entries(b).sort());
const hash = () => `#${query({ tab: current.name, ...current.link })}`;

// Return the address of what is on the screen.
export const address = () => new URL(hash(), location.href).href;

// Write the state into the address. `how` is "pushState", for a new entry in the browser's history,
// or "replaceState". The entry also stores the other tabs' links, so that a reload keeps them.
function write(how) {
  clearTimeout(retry);
  const links = Object.fromEntries([...tabs].map(([name, tab]) => [name, tab.link]));
  try {
    history[hash() === location.hash ? "replaceState" : how](links, "", hash());
  } catch {
    retry = setTimeout(write, 1000, how); // some browsers allow only a few changes a second
  }
}

// One tab of the page. Its script gives these functions:
//
//   complete(link)        returns the link, with a default for each missing field
//   showControls(link)    sets the menus and boxes; it is called at once, without waiting for Python
//   load(link)            returns a promise of the view: whatever else is needed to draw the link
//   showView(view, link)  draws the rest, inside the element with the class "result"
//   enter()               is called each time that the tab becomes visible; it is optional
//
// The result is visible only while it belongs to the link. So it is hidden while a new link is
// loaded, and after a link has been refused.
export class Tab {
  link; // undefined until the tab is first opened
  view; // undefined while the result is hidden
  #script;
  #queue = Promise.resolve();
  #waiting = 0;
  #opened = 0; // counts the calls of `open`, so that work for an earlier link can be dropped

  constructor(name, script) {
    this.name = name;
    this.#script = script;
    this.panel = document.getElementById(name);
    tabs.set(name, this);
  }

  one = (selector) => this.panel.querySelector(selector);

  // Show a new link. If it is accepted, it goes into the address in the way that `how` names.
  open(link, how = "pushState") {
    this.#opened++;
    this.link = this.#script.complete(link);
    this.view = undefined;
    this.panel.dataset.result = "loading";
    this.#script.showControls(this.link);
    return this.#load(() => this.link, how);
  }

  // Make a small change, such as one move, while the result stays visible. The user may be faster
  // than Python, so `next(link, view)` is called only after the earlier changes are done. It returns
  // the new link, or nothing for no change.
  change(next) {
    return this.#load(() => this.view && next(this.link, this.view), "replaceState");
  }

  // Store a link that the screen shows already, such as the step that the player has moved to.
  record(link) {
    this.link = link;
    if (this === current) write("replaceState");
  }

  // Run a task that does not change the link, such as a download. Show its error, if there is one.
  async attempt(task) {
    this.panel.setAttribute("aria-busy", ++this.#waiting > 0);
    this.showError("");
    try {
      await task();
    } catch (error) {
      this.showError(error.message);
    }
    this.panel.setAttribute("aria-busy", --this.#waiting > 0);
  }

  showError(message) {
    this.one(".error").textContent = message && `Error: ${message}`;
    if (message) this.one(".error").scrollIntoView({ block: "nearest" });
  }

  #load(getLink, how) {
    const opened = this.#opened,
      wanted = () => opened === this.#opened;
    const work = async () => {
      const link = wanted() && getLink();
      if (!link) return;
      try {
        const view = await this.#script.load(link);
        if (!wanted()) return;
        [this.link, this.view] = [link, view];
        if (how && this === current) write(how);
        this.panel.dataset.result = "ready";
        this.#script.showView(view, link);
      } catch (error) {
        if (!wanted()) return;
        [this.link, this.view] = [link, undefined];
        this.panel.dataset.result = "refused";
        throw error;
      }
    };
    const earlier = this.#queue;
    return (this.#queue = this.attempt(() => earlier.then(work)));
  }

  // Make this the visible tab, showing `link`. The address is not changed.
  select(link) {
    current = this;
    for (const tab of tabs.values()) {
      const button = document.getElementById(`tab-${tab.name}`);
      tab.panel.hidden = tab !== this;
      button.setAttribute("aria-selected", tab === this);
      button.tabIndex = tab === this ? 0 : -1;
    }
    document.getElementById("notice").textContent = "";
    if (!this.link || !same(this.#script.complete(link), this.link)) this.open(link, null);
    this.#script.enter?.();
  }
}

let reloaded = {}; // the tabs' links from before a reload

// Switch to a tab. If no link is given, the tab keeps the one that it had.
export function go(name, link) {
  const tab = tabs.get(name);
  tab.select(link ?? tab.link ?? reloaded[name] ?? {});
  write("pushState");
}

// Show what the address says, now and whenever it changes.
export function followAddress() {
  function read() {
    clearTimeout(retry);
    const { tab: name = data.tabs[0], ...link } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    if (tabs.has(name)) return tabs.get(name).select(link);
    tabs.get(data.tabs[0]).select({});
    document.getElementById("notice").textContent = `The link is for the tab “${name}”, which this page does not have.`;
  }
  reloaded = history.state ?? {};
  addEventListener("popstate", read);
  addEventListener("hashchange", read);
  read();
}
