// Stores the current tab and its state in the page's URL. They go after the #, so they are never
// sent to a server. They are read only as data, never as code.

const links = {};
let current = "parse",
  shown = () => {},
  retry;

function write(how) {
  clearTimeout(retry);
  try {
    history[how](null, "", `#${new URLSearchParams({ tab: current, ...links[current] })}`);
  } catch {
    retry = setTimeout(write, 1000, how); // some browsers allow only a few changes a second
  }
}

// Record a tab's state. If it is the current tab, update the URL too.
export function remember(tab, link) {
  links[tab] = link;
  if (tab === current) write("replaceState");
}

// Record a tab's state as a new history entry, so that the Back button returns to it.
export function keep(tab, link) {
  remember(tab, link);
  write("pushState");
}

// Switch to a tab. If no link is given, the tab keeps its previous state.
export function go(tab, link) {
  current = tab;
  links[tab] = link ?? links[tab];
  write("pushState");
  shown(tab, link);
}

// Call `show(tab, link)` now, and again whenever the URL changes.
export function follow(tabs, show) {
  function read() {
    const { tab, ...link } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
    current = tabs.includes(tab) ? tab : tabs[0];
    const same = `${new URLSearchParams(link)}` === `${new URLSearchParams(links[current] ?? {})}`;
    if (!same) links[current] = link;
    show(current, same || !Object.keys(link).length ? undefined : link);
  }
  shown = show;
  addEventListener("hashchange", read);
  read();
}
