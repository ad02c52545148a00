// Reads the data and files that are embedded in the page, and downloads those that are not.
//
// A file's content is always an ArrayBuffer, because WebKit does not let our worker read a Blob.

export const data = JSON.parse(document.getElementById("data").textContent);

const found = new Map();

async function unpacked(element) {
  const text = element.textContent;
  const packed = Uint8Array.fromBase64
    ? new Response(Uint8Array.fromBase64(text))
    : await fetch(`data:;base64,${text}`);
  return new Response(packed.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function fetched(address, hash) {
  try {
    const response = await fetch(address, { integrity: `sha256-${hash}`, credentials: "omit" });
    if (response.ok) return await response.arrayBuffer();
  } catch {
    // A browser does not tell a script whether the download failed or the hash was wrong.
  }
  throw new Error(
    `${address} could not be downloaded, or is not the expected file. Check your connection and ` +
      "reload, or ask your teacher for a page that works offline.",
  );
}

// Return a promise of the content of one of the page's files.
export function file(name) {
  if (!found.has(name)) {
    const held = [...document.querySelectorAll("[data-file]")].find((each) => each.dataset.file === name);
    found.set(name, held ? unpacked(held) : fetched(...data.pinned[name]));
  }
  return found.get(name);
}
