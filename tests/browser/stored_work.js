// Gives the page what the page of an earlier release kept in the browser. tests/release/pin-page.js stored that.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { causing, choose, downloaded, option, press } = require("./support");

const top = path.join(__dirname, "..", "release");
const releases = fs.readdirSync(top).map((name) => path.join(top, name, "page")).filter(fs.existsSync);
const readJson = (...names) => JSON.parse(fs.readFileSync(path.join(...names), "utf8"));
const labels = { run: "Run", "select-rate": "CRS rate", hypotheses: "Creep A or B", sweep: "Sweep", forecast: "Forecast" };

/** The results that must be as in the archive of each command, and the share by which they may differ. */
const results = {
  run: [1e-3, "settlement_m"],
  sweep: [1e-3, "percentiles/settlement_m/p50", "cases"],
  reduce: [1e-3, "tests/0/CR"],
  fit: [0.02, "parameters/soil.CR/value"],
  forecast: [0.2, "settlements/0/settlement_m", "parameters/layer.1.CR/spread"],
};

/** Runs in the page, and replaces all that the browser keeps. */
async function writeStorage({ local, databases }) {
  const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  for (const { name } of await indexedDB.databases()) await settled(indexedDB.deleteDatabase(name));
  for (const { name, version, stores } of databases) {
    const opening = indexedDB.open(name, version);
    opening.onupgradeneeded = () => {
      for (const [store, files] of Object.entries(stores)) {
        const made = opening.result.createObjectStore(store);
        for (const [id, bytes] of Object.entries(files)) made.put(new Blob([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))]), id);
      }
    };
    (await settled(opening)).close();
  }
  localStorage.clear();
  for (const [name, text] of Object.entries(local)) localStorage.setItem(name, text);
}

const chosen = (page, group) => page.locator(`input[name="${group}"]:checked`).inputValue();
const offered = (page, menu) => page.locator(`${menu} option`).allTextContents();

async function assertOptions(page, values) {
  for (const [name, given] of Object.entries(values)) assert.equal(await option(page, name).inputValue(), given.join("\n"), name);
}

async function assertAsArchived(page, release, command) {
  const both = [readJson(await downloaded(page, "summary.json")), readJson(release, command, "results", "summary.json")];
  const [share, ...paths] = results[command];
  for (const where of paths) {
    const [now, then] = both.map((summary) => where.split("/").reduce((part, name) => part[name], summary));
    assert.ok(Math.abs(now - then) <= share * Math.abs(then), `${command}, ${where}: ${now} against ${then}`);
  }
}

async function assertAllIsKept(page, release) {
  const storage = readJson(release, "storage.json");
  const kept = (kind) => Object.entries(storage.local).filter(([name]) => name.startsWith(`oedo/1/${kind}/`)).map(([, text]) => JSON.parse(text));
  const [[preferences], [dataset], cases] = ["page", "dataset", "case"].map(kept);
  const assertUpload = async ({ name, id }) =>
    assert.equal(fs.readFileSync(await downloaded(page, name), "base64"), storage.databases[0].stores.files[id], name);
  await page.evaluate(writeStorage, storage);
  await page.reload();
  await page.locator("#data-bench[data-state=done]").waitFor();

  for (const name of ["tab", "editor", "units"]) assert.equal(await chosen(page, name), preferences[name]);
  assert.equal(await page.locator("#case-menu").inputValue(), `case/${preferences.case}`);
  assert.deepEqual(await offered(page, "#my-cases"), cases.map(({ name }) => name));
  assert.deepEqual(await offered(page, "#data-menu"), [dataset.name]);

  await assertOptions(page, dataset.values[dataset.test]);
  await assertUpload(dataset.files[0]);
  await assertAsArchived(page, release, "reduce");
  await choose(page, "Fit a soil");
  await causing(page, () => press(page, "Start"));
  await assertAsArchived(page, release, "fit");

  await choose(page, "Simulate a case");
  for (const { name, text, command, values, plates, summary } of cases) {
    await causing(page, () => page.locator("#case-menu").selectOption(`case/${name}`), command === "run" ? "done" : "outdated");
    assert.equal(await page.getByLabel("The case as text").inputValue(), text);
    assert.equal(await chosen(page, "case-command"), command);
    if (summary) continue; // A fitted soil. It has now run, and the forecast of its site takes its errors.
    await causing(page, () => press(page, "Start"));
    await assertAsArchived(page, release, command);
    if (plates) await assertUpload(plates);
    for (const study of Object.keys(values).filter((one) => one !== "run")) {
      await choose(page, labels[study]);
      await assertOptions(page, values[study]);
    }
    await causing(page, () => choose(page, "Run"));
    if (!plates) await assertAsArchived(page, release, "run");
  }
  assert.ok(await page.locator("#notice").isHidden());
}

module.exports = { assertAllIsKept, releases };
