// Puts the page, its scripts and the WebAssembly into one file.
// Usage: node assemble.mjs ENGINE.js PACKAGES PLOTLY.js OUTPUT NAME=LICENCE...
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const [engine, packages, plotly, output, ...licences] = process.argv.slice(2);
const esbuild = createRequire(`${packages}/`)("esbuild");
const own = (path) => fileURLToPath(new URL(path, import.meta.url));
const read = (path) => readFileSync(path, "utf8");

function bundle(entry) {
  const settings = { bundle: true, write: false, minify: true, target: "es2021", loader: { ".toml": "text" } };
  return esbuild.buildSync({ entryPoints: [own(entry)], ...settings }).outputFiles[0].text;
}

function inScript(code) {
  if (/<\/script/i.test(code)) throw new Error("a script holds the tag that would end it");
  return code;
}

// The page starts first, so that its WebAssembly is compiled while Plotly loads.
const scripts = [bundle("page/main.ts"), read(plotly), read(own("../report/page/report.js"))].map(inScript);
const parts = {
  // Only these scripts may run, so no text of a file ever can.
  hashes: scripts.map((code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`).join(" "),
  scripts: scripts.map((code) => `<script>${code}</script>`).join("\n"),
  style: read(own("../report/page/report.css")) + read(own("page/page.css")),
  wasm: gzipSync(readFileSync(engine.replace(/js$/, "wasm"))).toString("base64"),
  worker: inScript(`${read(engine)}\n${bundle("page/worker.ts")}`),
  licences: licences
    .map((entry) => entry.replace(/=(.*)/, (_, path) => `\n\n${read(path)}`))
    .join("\n\n")
    .replace(/[&<]/g, (c) => `&#${c.charCodeAt(0)};`),
};
writeFileSync(output, read(own("page/index.html")).replace(/{{(\w+)}}/g, (_, name) => parts[name]));
