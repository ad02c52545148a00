// The web worker. It starts Pyodide from the files that the page sends, and then passes each
// request to Python. Files come and go as plain bytes, because in WebKit this worker cannot read a Blob.

const SIGALRM = 14,
  TICK = 50;
// Most of the start-up time is spent compiling the standard library. zipimport compiles each module
// twice, the first time only to find its file name. This patch runs first, and avoids that.
const SITE = `
import zipimport
def get_filename(self, name):
    path = self.prefix + name.rpartition(".")[2] + "/__init__" * self.is_package(name)
    return f"{self.archive}/{path}.py"
zipimport.zipimporter.get_filename = get_filename
`;
let python, answer;

async function start({ runtime, tab }) {
  // Pyodide fetches its files by URL. Serve them from memory, so that it never uses the network.
  globalThis.fetch = async (address) =>
    new Response(runtime[`${address}`.split("/").at(-1)], { headers: { "Content-Type": "application/wasm" } });
  const decoded = (name) => new TextDecoder().decode(runtime[name]);
  const module = (name) => import("data:text/javascript," + encodeURIComponent(decoded(name)));
  const [{ loadPyodide }, engine] = await Promise.all([module("pyodide.mjs"), module("pyodide.asm.mjs")]);
  python = await loadPyodide({
    indexURL: "https://runtime.invalid/",
    lockFileContents: decoded("pyodide-lock.json"),
    createPyodideModule: engine.default,
    fsInit: (FS, { sitePackages }) => FS.writeFile(`${sitePackages}/sitecustomize.py`, SITE),
    env: { PYTHONHASHSEED: "0" }, // the same file gets the same grade
  });
  const sys = python.pyimport("sys");
  sys.path.remove(""); // so that a file that the user drops cannot be imported
  python.unpackArchive(runtime["package.zip"], "zip", { extractDir: sys.path.at(-1) });
  answer = python.pyimport("malt_ref.lab").answer;
  python.pyimport(`malt_ref.lab.${tab}`);
  if (tab === "assignments") tick();
  postMessage({});
}

// Send Python a SIGALRM every TICK milliseconds, so that it can stop an endless loop and report the
// line. Python has no threads here, and so no timer. But it regularly checks its interrupt buffer
// for a signal, so we give it a buffer that reads the clock.
function tick() {
  let due = 0;
  python.setInterruptBuffer({
    get 0() {
      if (performance.now() < due) return 0;
      due = performance.now() + TICK;
      return SIGALRM;
    },
    set 0(_) {},
  });
}

function serve({ name, args, files }) {
  for (const [path, bytes] of files) python.FS.writeFile(path, new Uint8Array(bytes));
  const [module, member] = name.split(".");
  const report = (progress, share, loss) => postMessage({ progress, share, loss });
  const made = JSON.parse(answer(python.pyimport(`malt_ref.lab.${module}`)[member], JSON.stringify(args), report));
  postMessage({ answer: made, bytes: made.file && python.FS.readFile(made.file) });
}

onmessage = async ({ data }) => {
  try {
    await (data.runtime ? start : serve)(data);
  } catch (error) {
    const message = `${error.message ?? error}`.trim().split("\n").at(-1);
    if (error instanceof WebAssembly.RuntimeError) postMessage({ crash: message });
    else reportError(new Error(message));
  }
};
