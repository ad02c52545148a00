// Reads the data and files that are embedded in the page, and downloads those that are not.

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
    // A browser does not tell a script whether the download failed or the hash was wrong.
  }
  throw new Error(
    `${address} could not be downloaded, or is not the expected file. Check your connection and ` +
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

// Models and treebanks by name: those in the page, and those that the user drops or trains.
export const folder = new Map(data.files.map((name) => [name, file(name)]));
