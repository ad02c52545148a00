// The web worker. It starts Pyodide from the files that the page sends, and then passes each
// request to Python.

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
  const module = (name) =>
    import(new FileReaderSync().readAsDataURL(new Blob([runtime[name]], { type: "text/javascript" })));
  const [{ loadPyodide }, engine] = await Promise.all([module("pyodide.mjs"), module("pyodide.asm.mjs")]);
  python = await loadPyodide({
    indexURL: "https://runtime.invalid/",
    lockFileContents: await runtime["pyodide-lock.json"].text(),
    createPyodideModule: engine.default,
    fsInit: (FS, { sitePackages }) => FS.writeFile(`${sitePackages}/sitecustomize.py`, SITE),
    env: { PYTHONHASHSEED: "0" }, // the same file gets the same grade
  });
  const sys = python.pyimport("sys");
  sys.path.remove(""); // so that a file that the user drops cannot be imported
  python.unpackArchive(await runtime["package.zip"].arrayBuffer(), "zip", { extractDir: sys.path.at(-1) });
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
  for (const file in files) python.FS.writeFile(file, new Uint8Array(files[file]));
  const [module, member] = name.split(".");
  const report = (progress, share) => postMessage({ progress, share });
  const made = JSON.parse(answer(python.pyimport(`malt_ref.lab.${module}`)[member], JSON.stringify(args), report));
  postMessage({ answer: made, blob: made.file && new Blob([python.FS.readFile(made.file)]) });
}

onmessage = async ({ data }) => {
  try {
    await (data.runtime ? start : serve)(data);
  } catch (error) {
    reportError(new Error(`${error.message ?? error}`.trim().split("\n").at(-1)));
  }
};
