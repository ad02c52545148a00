// Small helpers for building the page. They insert strings as text, never as HTML.

export function make(tag, content = [], properties = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...[content].flat());
  return element;
}

export const button = (text, onclick, className = "small") =>
  make("button", text, { type: "button", className, onclick });

// Return a table row. Cells that contain a number are aligned right.
export const row = (cells) =>
  make(
    "tr",
    cells.map((cell) => make("td", cell, { className: /^[\d.–]+$/.test(cell) ? "right" : "" })),
  );

// Give a menu these choices, and select `chosen`. A choice is a value, or [value, title]. If `chosen`
// is not among them, the menu is blank.
export function setMenu(select, choices, chosen) {
  const wanted = [...choices].map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  const present = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(wanted) !== JSON.stringify(present))
    select.replaceChildren(...wanted.map(([value, title]) => new Option(title, value)));
  select.value = chosen;
}

// Set a menu of transition systems. A link can also say where the root starts. If that is not the
// usual place, the menu gets one more choice, which shows it.
export function setSystemMenu(select, systems, { system, root = "stack" }) {
  const unusual = system && root !== "stack" ? [[`${system} ${root}`, `${system}, root: ${root}`]] : [];
  setMenu(select, [...systems, ...unusual], unusual[0]?.[0] ?? system);
}

// Return the fields of a link for what is chosen in a menu of transition systems.
export function chosenSystem(select) {
  const [system, root] = select.value.split(" ");
  return { system, ...(root && { root }) };
}

// Return a copy of a link without the named fields.
export const without = (link, ...names) =>
  Object.fromEntries(Object.entries(link).filter(([name]) => !names.includes(name)));

// Return Python's warnings as sentences. Their first letters stay as they are, since a warning may
// start with the name of a file.
export const notes = (texts = []) => texts.map((text) => `Note: ${text}.`);

export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

// Return whether a key is meant for the control that has the focus, or for the browser.
export const isNotShortcut = (event) =>
  event.altKey || event.ctrlKey || event.metaKey || Boolean(event.target.closest("input, select, textarea"));

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
