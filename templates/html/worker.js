// Runs the `verify` command under Pyodide. check.js has compared the runtime with its hashes.

const VERIFY = `
import contextlib, io, json, sys
sys.path.insert(0, "/verifier.zip")
from verifier.cli import main

def verify(*arguments):
    # A limit can only refuse a file, and the reader can stop: allow all that certgen writes.
    with contextlib.redirect_stdout(io.StringIO()) as output:
        code = main(["/certificate", "--json", "--limit-factor=16", *arguments])
    return json.dumps({**json.loads(output.getvalue()), "code": code})

verify
`;

function load(bytes) {
  return import(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })));
}

async function start(runtime) {
  // Pyodide would wait for ever for a module that the browser cannot compile.
  if (!WebAssembly.validate(runtime["pyodide.asm.wasm"])) {
    throw new Error("this browser is too old to run Python");
  }
  // From here on, nothing is loaded but the files that were compared.
  self.fetch = async (address) => {
    const name = String(address).split("/").pop();
    return new Response(runtime[name], { headers: { "Content-Type": "application/wasm" } });
  };
  const { loadPyodide } = await load(runtime["pyodide.mjs"]);
  const { default: createPyodideModule } = await load(runtime["pyodide.asm.mjs"]);
  return loadPyodide({ indexURL: "file:///", createPyodideModule });
}

self.onmessage = async ({ data: { runtime, verifier, certificate, source } }) => {
  try {
    const python = await start(runtime);
    self.postMessage({ started: true });
    python.FS.writeFile("/verifier.zip", verifier);
    python.FS.writeFile("/certificate", certificate);
    if (source) python.FS.writeFile(source.name, source.bytes);
    const verify = python.runPython(VERIFY);
    const compared = source && JSON.parse(verify(`--source=${source.name}`));
    // If that fails, the reader should learn whether the proof or the file is at fault.
    self.postMessage({ compared, proof: compared?.valid ? compared : JSON.parse(verify()) });
  } catch (error) {
    self.postMessage({ failure: String(error.message).trim().split("\n").pop() });
  }
};
