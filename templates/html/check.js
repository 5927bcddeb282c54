// "Check this proof": gets the runtime, compares it with its hashes, and hands it to worker.js.
// Every verdict is the verifier's. This file only shows it.
{
  const byId = (id) => document.getElementById(id);
  const cargo = () => JSON.parse(byId("cargo").textContent);
  const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());
  const decode = (base64) => fetch(`data:application/octet-stream;base64,${base64}`);
  let runtime = null; // kept for the next check, once it has been compared
  let running = null; // an AbortController

  async function hasHash(bytes, sha256) {
    const pinned = btoa(String.fromCharCode(...sha256.match(/../g).map((x) => parseInt(x, 16))));
    if (crypto.subtle) {
      const found = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
      return btoa(String.fromCharCode(...found)) === pinned;
    }
    // A page that is served without https has only this way to ask the browser for a hash.
    const address = URL.createObjectURL(new Blob([bytes]));
    return fetch(address, { integrity: `sha256-${pinned}` }).then(() => true, () => false);
  }

  async function streamOf(name, { address, carried }, signal) {
    if (name in carried) {
      return (await decode(carried[name])).body.pipeThrough(new DecompressionStream("gzip"));
    }
    const options = { signal, credentials: "omit", referrerPolicy: "no-referrer" };
    const response = await fetch(address + name, options).catch(() => null);
    if (!response?.ok) throw new Error(`${address}${name} could not be fetched`);
    return response.body;
  }

  async function getRuntime(from, signal) {
    let received = 0;
    const get = async ([name, sha256]) => {
      const counter = new TransformStream({
        transform(chunk, next) {
          byId("progress").value = (received += chunk.length) / from.size;
          next.enqueue(chunk);
        },
      });
      const stream = (await streamOf(name, from, signal)).pipeThrough(counter, { signal });
      const bytes = await bytesOf(new Response(stream));
      if (!(await hasHash(bytes, sha256))) {
        throw new Error(`${name} has the wrong hash, so it was not run`);
      }
      return [name, bytes];
    };
    return Object.fromEntries(await Promise.all(Object.entries(from.sha256).map(get)));
  }

  function verify(job, signal) {
    // From a file on disk, Chromium starts a module worker only at a data: address.
    const code = encodeURIComponent(byId("worker").textContent);
    const worker = new Worker(`data:text/javascript,${code}`, { type: "module" });
    return new Promise((resolve, reject) => {
      signal.onabort = () => reject(signal.reason);
      worker.onerror = (event) => reject(new Error(event.message ?? "Python could not be started"));
      worker.onmessage = ({ data }) => {
        if (data.started) step("Step 3 of 3: checking every step of the proof");
        else if (data.proof) resolve(data);
        else reject(new Error(data.failure));
      };
      worker.postMessage(job);
    }).finally(() => worker.terminate());
  }

  function step(words) {
    byId("step").textContent = words;
    byId("progress").removeAttribute("value");
  }

  // Fills one of the section's templates. A field that has no value is left out.
  function show(outcome, fields = {}) {
    const box = byId(outcome).content.cloneNode(true);
    for (const part of box.querySelectorAll("[data-if]")) {
      if (!fields[part.dataset.if]) part.remove();
    }
    for (const place of box.querySelectorAll("[data-field]")) {
      const value = fields[place.dataset.field];
      const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
      place.append(...(Array.isArray(value) ? value.map(item) : [value]));
    }
    byId("result").replaceChildren(box);
  }

  // `proof` and `compared` are what `verify --json` prints, with its exit code.
  function showReport({ proof, compared }, isOurs) {
    const findings = proof.valid && {
      statements: proof.claims.map((claim) => claim.statement),
      fingerprint: proof.fingerprint,
      source: proof.source && [proof.source.file, ...proof.source.notes].join("; "),
      alone: proof.fingerprint && !proof.source,
    };
    if (!proof.valid) show("rejected", proof);
    else if (!isOurs) show("exchanged", findings);
    else if (compared?.valid === false) show(compared.code === 1 ? "differs" : "unread", compared);
    else show("verified", findings);
  }

  function setBusy(busy) {
    const focused = [byId("run"), byId("stop")].includes(document.activeElement);
    byId("run").hidden = busy;
    byId("stop").hidden = byId("working").hidden = !busy;
    if (focused) byId(busy ? "stop" : "run").focus();
  }

  async function check(file) {
    running?.abort();
    const mine = (running = new AbortController());
    const began = Date.now();
    const tick = () => (byId("clock").textContent = `${Math.round((Date.now() - began) / 1000)} s`);
    const clock = setInterval(tick, 1000);
    tick();
    byId("result").replaceChildren();
    setBusy(true);
    step("Step 1 of 3: getting Python");
    byId("working").scrollIntoView({ block: "center" }); // a file can be dropped anywhere
    try {
      const from = cargo();
      const source = file && { name: file.name, bytes: await bytesOf(file) };
      const certificate = await bytesOf(await fetch(byId("download").href));
      const isOurs = await hasHash(certificate, byId("sha256").textContent);
      const verifier = await bytesOf(await decode(from.verifier));
      runtime ??= await getRuntime(from, mine.signal);
      mine.signal.throwIfAborted();
      step("Step 2 of 3: starting Python");
      showReport(await verify({ runtime, verifier, certificate, source }, mine.signal), isOurs);
    } catch (error) {
      const why = mine.signal.aborted ? "you stopped it" : error.message;
      if (running === mine) show("unchecked", { why });
    } finally {
      clearInterval(clock);
      mine.abort(); // ends the other downloads, if one has failed
      if (running === mine) setBusy(false);
    }
  }

  byId("run").onclick = () => check();
  byId("stop").onclick = () => running.abort();
  if (byId("source")) {
    byId("source").onchange = ({ target }) => {
      if (target.files.length) check(target.files[0]);
      target.value = ""; // so that the same file can be chosen again
    };
    document.ondragover = (event) => event.preventDefault();
    document.ondrop = (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      check(event.dataTransfer.files[0]);
    };
  }
}
