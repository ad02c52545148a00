// Starts Pyodide from the files that the page hands over, and then passes on each request.

const SIGALRM = 14,
  TICK = 50;
// Most of the start goes on compiling the standard library, and zipimport compiles each module
// twice, the first time only to learn its file name. This runs before those imports.
const SITE = `
import zipimport
def get_filename(self, name):
    path = self.prefix + name.rpartition(".")[2] + "/__init__" * self.is_package(name)
    return f"{self.archive}/{path}.py"
zipimport.zipimporter.get_filename = get_filename
`;
let python, answer;

async function start({ runtime, tab }) {
  // Pyodide asks for its files by address. They are all here, so it never reaches the network.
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
  sys.path.remove(""); // or a dropped file could be imported
  python.unpackArchive(await runtime["package.zip"].arrayBuffer(), "zip", { extractDir: sys.path.at(-1) });
  answer = python.pyimport("malt_ref.lab").answer;
  python.pyimport(`malt_ref.lab.${tab}`);
  if (tab === "assignments") tick();
  postMessage({});
}

// With no threads, Python has no timer. But it keeps looking for a signal in this buffer as it
// runs, so a buffer that reads the clock lets it stop an endless loop, and say where that was.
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
  const tell = (progress, share) => postMessage({ progress, share });
  const made = JSON.parse(answer(python.pyimport(`malt_ref.lab.${module}`)[member], JSON.stringify(args), tell));
  postMessage({ answer: made, blob: made.file && new Blob([python.FS.readFile(made.file)]) });
}

onmessage = async ({ data }) => {
  try {
    await (data.runtime ? start : serve)(data);
  } catch (error) {
    reportError(new Error(`${error.message ?? error}`.trim().split("\n").at(-1)));
  }
};
