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

// Add the choices that a `select` does not have yet. A choice is a value, or [value, title].
export function offer(select, choices) {
  for (const choice of choices) {
    const [value, title = value] = [choice].flat();
    if (![...select.options].some((option) => option.value === value)) select.add(new Option(title, value));
  }
}

export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", [], { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Turn a message from Python into a sentence: add a capital letter and a full stop.
export const sentence = (text) =>
  text.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)).replace(/[^.?"]$/, "$&.");

// Return a function that queues tasks and runs them one at a time. Errors are shown in the panel.
export function inTurn(panel) {
  const error = panel.querySelector(".error");
  let last = Promise.resolve(),
    waiting = 0;
  return (work) => {
    waiting++;
    panel.setAttribute("aria-busy", true);
    return (last = last
      .then(work)
      .then(
        () => "",
        (failure) => sentence(failure.message),
      )
      .then((message) => {
        error.textContent = message;
        panel.setAttribute("aria-busy", --waiting > 0);
      }));
  };
}
