// The address holds the tab and what it shows, after the #, which no server sees. It is only data.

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

// A tab says what it now shows.
export function remember(tab, link) {
  links[tab] = link;
  if (tab === current) write("replaceState");
}

// What a tab now shows is one for the browser's Back to return to.
export function keep(tab, link) {
  remember(tab, link);
  write("pushState");
}

// Goes to a tab. With no link, it stays as it was left.
export function go(tab, link) {
  current = tab;
  links[tab] = link ?? links[tab];
  write("pushState");
  shown(tab, link);
}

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
