// Does some work in a release's page, and stores what the browser then keeps and what each all.zip holds.
// Usage: node pin-page.js PAGE FOLDER, after `pin` has filled FOLDER. NODE_PATH must lead to playwright-core.
"use strict";

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { answer, causing, choose, downloaded, key, launch, openFile, press } = require("../browser/support");

const [file, release] = process.argv.slice(2).map((name) => path.resolve(name));
const at = (...names) => path.join(release, "page", ...names);

const upload = (page, button, name, text) =>
  page.locator(`#${button} + input`).setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** The release's synthetic test by load steps, as a laboratory's file that does not give the size of the specimen. */
function labFile() {
  const text = fs.readFileSync(path.join(release, "run-steps", "history.csv"), "utf8");
  const [head, ...rows] = text.trim().split("\n").map((row) => row.split(","));
  const cell = (row, column) => Number(row[head.indexOf(column)]);
  const lines = rows.map((row) => [cell(row, "time_s"), cell(row, "total_stress_kPa"), (1e3 * cell(row, "settlement_m")).toFixed(4)]);
  return `# Synthetic readings\nTime (s),Stress (kPa),Settlement (mm)\n${lines.join("\n")}\n`;
}

/** It is stored unpacked. Of the results, only summary.json is kept whole; the others keep their names. */
async function storeArchive(page, name) {
  execFileSync("unzip", ["-q", await downloaded(page, "all.zip"), "-d", at(name)]);
  const results = fs.readdirSync(at(name, "results")).filter((one) => one !== "summary.json");
  const figure = results.find((one) => one.endsWith(".svg"));
  for (const one of results) {
    const stored = at(name, "results", one);
    if (one === figure || !one.endsWith(".svg"))
      fs.writeFileSync(`${stored}.names`, execFileSync("/usr/bin/python3", ["-B", path.join(__dirname, "names.py"), "file", stored]));
    fs.rmSync(stored);
  }
}

async function work(page) {
  await page.locator("#case-bench[data-state=done]").waitFor();
  await causing(page, () => key(page, "soil.preconsolidation").fill("120 kPa"));
  await storeArchive(page, "run");
  await choose(page, "CRS rate");
  await answer(page, "to", "600 kPa");
  await choose(page, "Sweep");
  await answer(page, "vary", "soil.Cc=1..1.4:3\nsoil.Cr=0.1,0.15");
  await causing(page, () => press(page, "Start"));
  await storeArchive(page, "sweep");

  await choose(page, "Laboratory file");
  await upload(page, "data-open", "synthetic clay.csv", labFile());
  await page.locator("#data-bench:is([data-state=done], [data-state=refused])").waitFor();
  await press(page, "More options");
  await causing(page, () => answer(page, "height", "20 mm"));
  await causing(page, () => answer(page, "drainage", "both"));
  await causing(page, () => answer(page, "pick", "virgin=70 kPa..330 kPa\nstep.3.secondary=6 h..24 h"));
  await storeArchive(page, "reduce");
  await choose(page, "Fit a soil");
  await causing(page, () => press(page, "Start"));
  await storeArchive(page, "fit");

  await causing(page, () => page.locator("#carry").getByRole("button", { name: "A plate forecast" }).click(), "outdated");
  const days = [10, 20, 30, 45, 60, 90, 120, 160, 200, 250, 300];
  const plate = days.map((day) => `${day},${(0.012 * Math.sqrt(day) * Math.min(1, day / 30)).toFixed(3)}`);
  const text = `# Synthetic readings\nTime (d),Settlement (m)\n${plate.join("\n")}\n`;
  await causing(page, () => upload(page, "plates-open", "synthetic plate.csv", text), "outdated");
  await press(page, "More options");
  await answer(page, "members", "32");
  await answer(page, "hypothesis", "B");
  await choose(page, "Text");
  await choose(page, "US");
  await causing(page, () => press(page, "Start"));
  await storeArchive(page, "forecast");
  await choose(page, "Laboratory file");
}

/** Runs in the page. Every value in its databases is a Blob, which is given in base 64. */
async function readStorage() {
  const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const databases = [];
  for (const { name, version } of await indexedDB.databases()) {
    const database = await settled(indexedDB.open(name));
    const stores = {};
    for (const store of database.objectStoreNames) {
      const reader = () => database.transaction(store).objectStore(store);
      stores[store] = {};
      for (const id of await settled(reader().getAllKeys())) {
        const bytes = new Uint8Array(await (await settled(reader().get(id))).arrayBuffer());
        stores[store][id] = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
      }
    }
    databases.push({ name, version, stores });
  }
  return { local: Object.fromEntries(Object.entries(localStorage).sort()), databases };
}

async function main() {
  fs.rmSync(at(), { recursive: true, force: true });
  fs.mkdirSync(at());
  const browser = await launch();
  try {
    const { page, faults } = await openFile(browser, file);
    await work(page);
    if (faults.length > 0) throw new Error(faults.join("\n"));
    fs.writeFileSync(at("storage.json"), `${JSON.stringify(await page.evaluate(readStorage), null, 1)}\n`);
  } finally {
    await browser.close();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
