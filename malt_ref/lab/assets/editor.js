// A code editor. It is a plain text area until CodeMirror has loaded, and stays one if loading
// fails.

import { make } from "lab/dom.js";
import { data, file } from "lab/files.js";

let loading;

async function load() {
  const names = Object.keys(data.pinned).filter((name) => name.startsWith("codemirror/"));
  const texts = await Promise.all(names.map(async (name) => new TextDecoder().decode(await file(name))));
  for (const [k, text] of texts.entries()) {
    if (names[k].endsWith(".css")) document.head.prepend(make("style", text));
    else
      await new Promise((onload, onerror) =>
        document.head.append(
          make("script", [], {
            src: `data:text/javascript;charset=utf-8,${encodeURIComponent(text)}`,
            onload,
            onerror,
          }),
        ),
      );
  }
}

export class Editor {
  #area;
  #mirror;
  #marked;
  #name;
  #quiet = false;

  constructor(area, onChange, onRun) {
    this.#area = area;
    this.changed = () => this.#quiet || onChange();
    this.onRun = onRun;
    area.addEventListener("input", this.changed);
  }

  // Start or refresh CodeMirror. Call this when the editor is visible, since it measures its text.
  async show() {
    try {
      await (loading ??= load());
    } catch (error) {
      this.#area.labels[0].title = `This is a plain text box, because the editor did not load: ${error.message}`;
      return;
    }
    if (!this.#mirror) {
      this.#mirror = CodeMirror.fromTextArea(this.#area, {
        mode: "python",
        inputStyle: "contenteditable", // a screen reader can read only this kind
        lineNumbers: true,
        indentUnit: 4,
        matchBrackets: true,
        screenReaderLabel: `${this.#area.ariaLabel}. Escape leaves the editor.`,
        extraKeys: {
          Tab: (mirror) => mirror.execCommand(mirror.somethingSelected() ? "indentMore" : "insertSoftTab"),
          "Shift-Tab": "indentLess",
          "Ctrl-Enter": this.onRun,
          "Cmd-Enter": this.onRun,
          Esc: () => this.#area.closest("section").querySelector(".primary").focus(),
        },
      });
      this.#area.removeAttribute("aria-label");
      this.#mirror.getInputField().tabIndex = 0;
      this.#mirror.on("change", this.changed);
    }
    this.#mirror.refresh();
  }

  get text() {
    return this.#mirror?.getValue() ?? this.#area.value;
  }

  // Show a text. If `name` is not that of the text before, the undo history is cleared.
  open(text, name) {
    this.#quiet = true;
    if (text !== this.text) this.#mirror ? this.#mirror.setValue(text) : (this.#area.value = text);
    if (name !== this.#name) this.#mirror?.clearHistory();
    this.#name = name;
    this.#quiet = false;
  }

  // Highlight the line with this number. With no number, only remove the highlight.
  mark(line) {
    if (this.#marked) this.#mirror.removeLineClass(this.#marked, "wrap", "blamed");
    this.#marked = line && this.#mirror?.addLineClass(line - 1, "wrap", "blamed");
    if (this.#marked) this.#mirror.scrollIntoView({ line: line - 1, ch: 0 }, 40);
  }
}
