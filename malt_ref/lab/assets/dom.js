// Small helpers. Whatever they are given goes into the page as text.

export function make(tag, content = [], properties = {}) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...[content].flat());
  return element;
}

export const button = (text, onclick, className = "small") =>
  make("button", text, { type: "button", className, onclick });

// Cells that are numbers, or texts of numbers, stand to the right.
export const row = (cells) =>
  make(
    "tr",
    cells.map((cell) => make("td", cell, { className: /^[\d.–]+$/.test(cell) ? "right" : "" })),
  );

// Choices are values, or pairs of a value and its title.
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

// Python's messages start small and have no full stop.
export const sentence = (text) =>
  text.replace(/^[a-z]+(?= )/, (word) => word[0].toUpperCase() + word.slice(1)).replace(/[^.?"]$/, "$&.");

// Gives a function that runs one piece of work after another, and shows a failure in the panel.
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
      .then((said) => {
        error.textContent = said;
        panel.setAttribute("aria-busy", --waiting > 0);
      }));
  };
}
