// Steps through a derivation, using the data that pages/player.py has computed. It sets no global
// and no id, so several players can share a page. A user's text is never inserted as HTML.
(() => {
  "use strict";
  const PLACES = ["inactive", "stack", "context", "buffer"], STACKS = ["inactive", "stack"];
  const OPTIONAL = ["inactive", "context"];
  const LISTED = 5; // the most words that a row of the table shows of a stack or a buffer
  // A page with an element for every word of every step of a long sentence is slow to open.
  const ITEMS = 80, ROWS = 300; // limits: words in a stack or a buffer, and rows in the table
  // At the end of the parse, the tree shrinks to fit if it keeps at least this much of its size.
  const LEGIBLE = 0.5;
  const SCROLLERS = ".mp-sentence, .mp-tree, .mp-structures b + div, .mp-history";
  const KEYS = {
    ArrowLeft: "back", ArrowRight: "forward", PageUp: "back", PageDown: "forward",
    Home: "first", End: "last", " ": "play", e: "error", f: "fit", h: "quiz",
  };

  function make(tag, text = "", className = "") {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...[text].flat());
    return element;
  }

  // Return the items with the separator between them.
  function joined(items, separator) {
    return items.flatMap((item, k) => (k ? [separator, item] : [item])).flat();
  }

  function row(tag, cells, right) {
    const tr = make("tr");
    tr.append(...cells.map((cell, k) => make(tag, cell, right[k] ? "right" : cell.length > 14 ? "long" : "")));
    return tr;
  }

  function addButtons(parent, names, onPress) {
    for (const name of names) {
      const button = Object.assign(make("button", name), { type: "button" });
      button.addEventListener("click", () => onPress(button));
      parent.append(button);
    }
  }

  // Expand [first, last] pairs into a list of nodes. Return only the first `most` nodes, or the
  // last ones if `most` is negative.
  function nodesOf(runs = [], most = Infinity) {
    const nodes = [], room = Math.abs(most);
    for (const [first, last] of most < 0 ? [...runs].reverse() : runs) {
      for (let k = 0; k <= last - first && nodes.length < room; k++) nodes.push(most < 0 ? last - k : first + k);
    }
    return most < 0 ? nodes.reverse() : nodes;
  }

  // Return at most `most` items from the top of a stack or the front of a buffer. If some nodes
  // are left out, one null takes their place.
  function nearEnd(step, place, most) {
    const stack = STACKS.includes(place), nodes = nodesOf(step[place], stack ? -most - 1 : most + 1);
    if (nodes.length <= most) return nodes;
    return stack ? [null, ...nodes.slice(2)] : [...nodes.slice(0, -2), null];
  }

  function start(root) {
    const one = (selector) => root.querySelector(selector);
    const button = (name) => one(`[data-do=${name}]`);
    const { words, kinds, marked, described, steps, pool } = JSON.parse(one(".mp-data").textContent);
    const texts = (number) => pool[number].map((k) => pool[k]);
    const last = steps.length - 1;
    const alone = document.body.classList.contains("malt-page");
    const places = PLACES.filter((place) => !OPTIONAL.includes(place) || steps.some((s) => s[place]));
    const hasEvidence = steps.some((step) => step.tables);
    const firstError = steps.findIndex((step) => step.error);
    // The "focal" words are the two that the next arc could join. They are the top two of the stack
    // if `stackOnly`, and otherwise the top of the stack and the front of the buffer.
    const stackOnly = steps.some((step) => step.arcs && !step.closing) && steps.every((step, k) => step.closing ||
      (step.arcs ?? []).flat().every((node) => steps[k - 1].stack?.some(([a, b]) => a <= node && node <= b)));
    const frame = one(".mp-tree"), tree = one(".mp-tree svg"), slider = one("input");
    const arcs = [...tree.querySelectorAll(".arc")], tokens = [...tree.querySelectorAll(".word")];
    const shown = new Set(), rows = new Map();
    let at = Number(slider.value), drawn = -1, across = 0, timer = null, tab = "Why", quiz = false;
    let fit = null; // whether the user wants the whole tree in view; null until they press Fit

    // A `bdi` element stops a right-to-left word from changing the order of the words around it.
    const word = (node) => (node === null ? "…" : make("bdi", words[node]));

    function historyRow(k) {
      const step = steps[k], made = steps[k - 1] ?? {};
      const wrong = Boolean(step.closing ? step.error : made.error), move = (wrong ? "× " : "") + (made.move ?? "");
      const listed = places.map((place) => joined(nearEnd(step, place, LISTED).map(word), " "));
      const built = joined((step.arcs ?? []).map((arc) => joined(arc.map(word), " → ")), ", ");
      const tr = row("td", [k, move, ...listed, built], [1, 0, 1]);
      tr.classList.toggle("wrong", wrong);
      tr.addEventListener("click", () => jump(k));
      return tr;
    }

    function showHistory() {
      if (![Math.max(0, at - 20), Math.min(last, at + 20)].every((k) => rows.has(k))) {
        const first = Math.max(0, Math.min(at - ROWS / 2, last + 1 - ROWS));
        rows.clear();
        for (let k = first; k <= last && rows.size < ROWS; k++) rows.set(k, historyRow(k));
        one(".mp-history tbody").replaceChildren(...rows.values());
      }
      one(".mp-history [aria-current]")?.removeAttribute("aria-current");
      rows.get(at).setAttribute("aria-current", "step");
      one(".mp-history").scrollTop = rows.get(at).offsetTop - one(".mp-history").clientHeight / 2;
    }

    function sizeTree() {
      const { width, height } = tree.viewBox.baseVal;
      const natural = parseFloat(getComputedStyle(root).fontSize) / 15;
      const room = (hasEvidence ? 0.38 : 0.46) * window.innerHeight; // a model's tables need room too
      const best = Math.min(frame.clientWidth / width, room / height, natural * (alone ? 1.45 : 1.1));
      // A tree that would be too small to read keeps its size, and scrolls to follow the parser.
      const smallest = Number(getComputedStyle(root).getPropertyValue("--smallest") || 0.9);
      const small = best < smallest * natural, ended = !("kind" in steps[at]);
      const fitted = fit ?? (ended && best >= LEGIBLE * natural);
      tree.style.width = `${Math.floor(width * (small && !fitted ? natural : best))}px`;
      frame.style.maxHeight = small ? `${Math.max(room, 220 * natural) + 20}px` : "";
      button("fit").hidden = !small;
      button("fit").setAttribute("aria-pressed", fitted);
    }

    function resized() {
      const before = tree.style.width;
      sizeTree();
      if (tree.style.width !== before || frame.clientWidth !== across) show(at);
      across = frame.clientWidth;
    }

    // Show at which edges the tree continues out of view.
    function showMore() {
      const { scrollLeft: left, scrollTop: top } = frame;
      const right = frame.scrollWidth - frame.clientWidth - left, bottom = frame.scrollHeight - frame.clientHeight - top;
      const hiddenPixels = Object.entries({ left, right, top, bottom });
      for (const [edge, pixels] of hiddenPixels) frame.classList.toggle(`more-${edge}`, pixels > 2);
      one(".mp-more").hidden = !hiddenPixels.some(([, pixels]) => pixels > 2);
    }

    // Let the Tab key reach each part that scrolls, so that the keyboard can scroll it.
    function offerScrolling() {
      for (const part of root.querySelectorAll(SCROLLERS)) {
        if (part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight) part.tabIndex = 0;
        else if (part !== document.activeElement) part.removeAttribute("tabindex");
      }
    }

    // Return the descriptions of these arcs as one text, in the order of their dependents.
    function arcsText(edges) {
      return [...edges].map((k) => described[k]).sort((a, b) => a[0] - b[0]).map(([, text]) => text).join("; ");
    }

    // Tell a screen reader which arcs the tree has now, what this step did, and what comes next.
    function describe() {
      const step = steps[at], count = one(".mp-count").textContent;
      const arcsNow = shown.size ? `Arcs: ${arcsText(shown)}.` : "No arcs.";
      tree.setAttribute("aria-label", `${one(".mp-sentence").textContent} ${arcsNow}`);
      slider.setAttribute("aria-valuetext", count);
      const made = `${count}: ${at ? steps[at - 1].move : "the initial configuration"}.`;
      const built = step.closing ?? (step.new ? [`It builds ${arcsText(step.new)}.`] : []);
      const next = at === last ? "No more moves." : quiz ? "" : `Next: ${`${step.move} ${step.why}`.trim()}.`;
      const said = [made, ...built, next, one(".mp-error").textContent].filter(Boolean).join(" ");
      if (one(".mp-status").textContent !== said) one(".mp-status").textContent = said;
    }

    function toggle(step) {
      for (const k of step.toggle ?? []) {
        if (!shown.delete(k)) shown.add(k);
        arcs[k].classList.toggle("later", !shown.has(k));
      }
    }

    function showTree(focal) {
      while (drawn < at) toggle(steps[++drawn]);
      while (drawn > at) toggle(steps[drawn--]);
      for (const halo of tree.querySelectorAll(".halo")) halo.remove();
      for (const arc of tree.querySelectorAll(".new")) arc.classList.remove("new");
      for (const k of steps[at].new ?? []) {
        const halo = arcs[k].querySelector("path").cloneNode();
        halo.classList.add("halo");
        arcs[k].classList.add("new");
        arcs[k].querySelector("g").before(halo);
      }
      const where = [];
      for (const place of [...OPTIONAL, "buffer", "stack"]) {
        for (const node of nodesOf(steps[at][place])) where[node] = place;
      }
      tokens.forEach((token, node) => {
        if (!where[node]) delete token.dataset.place;
        else if (token.dataset.place !== where[node]) token.dataset.place = where[node];
        token.classList.toggle("focal", focal.includes(node));
      });
      // While later moves are hidden, hide their legend entries too, or they would reveal an error.
      marked.forEach((edges, k) => {
        one(".mp-legend").children[k].toggleAttribute("hidden", quiz && !edges.some((edge) => shown.has(edge)));
      });
      const watched = steps[at].closing ? steps[at].arcs[0] : focal;
      if (watched.length) reveal(watched.map((node) => tokens[node].getBoundingClientRect()));
      showMore();
    }

    // Scroll the tree if the focal words are out of view. If only one fits, show the later word.
    function reveal(boxes) {
      const view = frame.getBoundingClientRect(), later = boxes.at(-1), margin = Math.min(view.width / 8, 80);
      const reach = view.width - margin / 2;
      const left = Math.max(Math.min(...boxes.map((box) => box.left)), later.right - reach);
      const right = Math.min(Math.max(...boxes.map((box) => box.right)), later.left + reach);
      if (left < view.left + margin || right > view.right - margin) {
        frame.scrollLeft += (left + right - view.left - view.right) / 2;
      }
      frame.scrollTop += later.bottom + 2.2 * later.height - view.top - frame.clientHeight;
    }

    function showStructures(focal) {
      for (const place of places) {
        const list = one(`.mp-${place} div`);
        const item = (node) => make("span", word(node), focal.includes(node) ? "focal" : "");
        list.replaceChildren(...nearEnd(steps[at], place, ITEMS).map(item));
        const far = one(".mp-structures").dir === "rtl" ? -list.scrollWidth : list.scrollWidth;
        list.scrollLeft = STACKS.includes(place) ? far : 0;
      }
    }

    function showDecision() {
      const step = steps[at], revealed = at < last && !quiz;
      one(".mp-move").dataset.prefix = at < last ? "Next: " : "";
      one(".mp-move").textContent = revealed ? step.move : at < last ? "?"
        : step.closing ? "The closing step gives the output" : "No more moves";
      one(".mp-closing").replaceChildren(...(step.closing ?? []).map((reason) => make("li", reason)));
      one(".mp-closing").hidden = !step.closing;
      one(".mp-kinds").hidden = one(".mp-decision").classList.toggle("closed", Boolean(step.closing));
      one(".mp-why").textContent = revealed ? step.why : "";
      const heading = at === firstError ? "First error" : "Error";
      one(".mp-error").textContent = (revealed || step.closing) && step.error ? `× ${heading}: ${step.error}` : "";
      one(".mp-objection").textContent = "";
      texts(step.illegal).forEach((objection, k) => {
        const kind = one(".mp-kinds").children[k];
        kind.className = objection ? "illegal" : revealed && k === step.kind ? "taken" : "";
        kind.title = `${kinds[k]} is ${objection ? `illegal: ${objection}` : "legal"}`;
        kind.setAttribute("aria-label", `${kinds[k]}, ${objection ? "illegal" : "legal"}`);
      });
    }

    function showEvidence() {
      const [features, ...why] = steps[at].tables ?? [];
      const chosen = { Why: why, Features: [features], Neighbours: [steps[at].near] }[tab].filter(Boolean);
      const nothing = "kind" in steps[at] ? "The model was not used for this move, or cannot explain it."
        : "The parse has ended. Step back to see why the model made each move.";
      one(".mp-sheet").replaceChildren(...chosen.map(([title, headings, numeric, body]) => {
        const table = make("table");
        table.createCaption().textContent = pool[title];
        table.createTHead().append(row("th", texts(headings), pool[numeric]));
        table.createTBody().append(...body.map((cells) => row("td", texts(cells), pool[numeric])));
        return table;
      }), ...(chosen.length ? [] : [make("p", nothing)]));
      for (const each of one(".mp-tabs").children) each.setAttribute("aria-pressed", each.textContent === tab);
    }

    function show(k) {
      at = Math.max(0, Math.min(last, k));
      const stack = nodesOf(steps[at].stack, -2), next = nodesOf(steps[at].buffer, 1);
      const focal = stackOnly ? stack : [...stack.slice(-1), ...next];
      sizeTree();
      showTree(focal);
      showStructures(focal);
      showDecision();
      showEvidence();
      slider.value = at;
      one(".mp-count").textContent = `Step ${at} of ${last}`;
      for (const name of ["first", "back"]) button(name).setAttribute("aria-disabled", at === 0);
      for (const name of ["forward", "last"]) button(name).setAttribute("aria-disabled", at === last);
      button("error").hidden = firstError < 0 || quiz;
      showHistory();
      describe();
      offerScrolling();
      root.dispatchEvent(new CustomEvent("step", { bubbles: true, detail: at }));
    }

    function playing(on) {
      clearTimeout(timer);
      timer = on ? setTimeout(advance, Number(one("select").value)) : null;
      button("play").textContent = on ? "Pause" : "Play";
    }

    function advance() {
      show(at + 1);
      playing(at < last && root.isConnected);
    }

    function jump(k) {
      playing(false);
      show(k);
    }

    const actions = {
      first: () => jump(0),
      back: () => jump(at - 1),
      forward: () => jump(at + 1),
      last: () => jump(last),
      error: () => !button("error").hidden && jump(firstError),
      play() {
        if (timer) return playing(false);
        show(at === last ? 0 : at + 1);
        playing(at < last);
      },
      fit() {
        fit = button("fit").getAttribute("aria-pressed") !== "true";
        show(at);
      },
      quiz() {
        button("quiz").setAttribute("aria-pressed", (quiz = root.classList.toggle("mp-quiz")));
        show(at);
      },
    };

    for (const name in actions) button(name).addEventListener("click", actions[name]);
    slider.addEventListener("input", () => jump(Number(slider.value)));
    frame.addEventListener("scroll", showMore);
    // The arrow keys scroll a part that was reached with Tab. After a click on it, they still step.
    for (const part of root.querySelectorAll(SCROLLERS)) {
      part.addEventListener("mouseup", () => part === document.activeElement && root.focus({ preventScroll: true }));
    }
    // In a notebook, the player handles keys only while it has the focus.
    (alone ? document : root).addEventListener("keydown", (event) => {
      const name = KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
      const scrolls = /^(Arrow|Page)/.test(event.key) && event.target.matches(SCROLLERS);
      const own = scrolls || event.target.matches(name === "play" ? "button, select" : "select, .mp-sheet");
      if (!name || own || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      event.stopPropagation();
      actions[name]();
    });
    addButtons(one(".mp-kinds"), kinds, (kind) => { one(".mp-objection").textContent = kind.title; });
    const sheets = ["Why", "Features", ...(steps.some((step) => step.near) ? ["Neighbours"] : [])];
    addButtons(one(".mp-tabs"), sheets, (pressed) => {
      tab = pressed.textContent;
      showEvidence();
    });
    one(".mp-history thead").append(row("th", ["step", "move", ...places, "new arc"], [1, 0, 1]));
    for (const arc of arcs) arc.classList.add("later");
    one(".mp-controls").hidden = one(".mp-live").hidden = false;
    one(".mp-moves").hidden = true;
    for (const place of OPTIONAL) one(`.mp-${place}`).hidden = !places.includes(place);
    one(".mp-evidence").hidden = !hasEvidence;
    root.dataset.started = "";
    new ResizeObserver(() => requestAnimationFrame(resized)).observe(root);
    resized();
  }

  // A notebook may run this script outside the player's element, or before the element is in the
  // page.
  const own = document.currentScript?.closest(".malt-player");
  for (const root of new Set([own, ...document.querySelectorAll(".malt-player")])) {
    if (root?.querySelector(".mp-data") && !("started" in root.dataset)) start(root);
  }
})();
