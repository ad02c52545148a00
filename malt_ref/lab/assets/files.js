// What the page holds, and the pinned files that it may have to fetch.

export const data = JSON.parse(document.getElementById("data").textContent);

const found = new Map();

async function unpacked(element) {
  const text = element.textContent;
  const packed = Uint8Array.fromBase64
    ? new Response(Uint8Array.fromBase64(text))
    : await fetch(`data:;base64,${text}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).blob();
}

async function fetched(address, hash) {
  try {
    const response = await fetch(address, { integrity: `sha256-${hash}`, credentials: "omit" });
    if (response.ok) return await response.blob();
  } catch {
    // A browser does not tell a script whether the network or the hash was at fault.
  }
  throw new Error(
    `${address} did not arrive, or is not the expected file. Check your connection and ` +
      "reload, or ask for a page made with “malt-ref lab --offline”, which needs no network.",
  );
}

export function file(name) {
  if (!found.has(name)) {
    const held = [...document.querySelectorAll("[data-file]")].find((each) => each.dataset.file === name);
    found.set(name, held ? unpacked(held) : fetched(...data.pinned[name]));
  }
  return found.get(name);
}

// Models and treebanks by name: those of the page, and those dropped on it or trained in it.
export const folder = new Map(data.files.map((name) => [name, file(name)]));
