// Opens the reports of examples in headless Chromium, offline, and uses their plots as a reader would.
// Usage: node report_test.js PROGRAM EXAMPLE...
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { launch, openFile } = require("./support");

const [program, ...examples] = process.argv.slice(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "oedo-report-"));
const oedo = (...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8" });

async function openReport(browser, example, ...settings) {
  fs.writeFileSync(path.join(folder, "case.toml"), oedo("example", example));
  oedo("run", "case.toml", ...settings.flatMap((setting) => ["--set", setting]));
  return openFolder(browser, "case");
}

const openFolder = (browser, name) => openFile(browser, path.join(folder, name, "report.html"));
const figureTitled = (page, title) => page.locator("figure", { has: page.getByRole("heading", { name: title, exact: true }) });
const axisOf = (figure, axis) => figure.locator(".plot").evaluate((plot, name) => {
  const { type, range } = plot._fullLayout[name];
  return { type, range };
}, axis);

async function everyPlotIsDrawn(browser, example) {
  const { page, faults } = await openReport(browser, example);
  const figures = await page.locator("figure").all();
  assert.ok(figures.length >= 5, `${example} has ${figures.length} figures`);
  for (const figure of figures) {
    const views = Math.max(await figure.locator("option").count(), 1);
    for (const index of new Set([0, Math.min(1, views - 1), views - 1])) {
      if (index > 0) await figure.locator("select").selectOption({ index });
      const lengths = await figure.locator(".scatterlayer path.js-line, .contourlayer path")
        .evaluateAll((shapes) => shapes.map((shape) => shape.getTotalLength()));
      assert.ok(Math.max(...lengths) > 20, `${example}: an empty plot`);
      for (const title of await figure.locator(".xtitle, .ytitle").allTextContents()) assert.match(title, /\(.+\)|Void ratio/);
    }
  }
  assert.deepEqual(faults, []);
  await page.close();
}

async function settlementRunsDownwardAndCanBeExplored(browser) {
  const { page, faults } = await openReport(browser, "terzaghi");
  const figure = figureTitled(page, "Settlement against log time");
  assert.equal((await axisOf(figure, "xaxis")).type, "log");
  const before = (await axisOf(figure, "yaxis")).range;
  assert.ok(before[0] > before[1], "settlement runs downward");

  await figure.scrollIntoViewIfNeeded();
  const box = await figure.locator(".nsewdrag").boundingBox();
  const point = await figure.locator("path.js-line").evaluate((line) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength() / 2);
    return { x, y };
  });
  await page.mouse.move(box.x + point.x, box.y + point.y);
  assert.match(await figure.locator(".hovertext").first().textContent(), /Settlement in the step \(mm\): \d/);

  const download = page.waitForEvent("download");
  await figure.locator(".modebar-btn").first().click();
  assert.equal((await download).suggestedFilename(), "settlement-against-log-time.svg");
  assert.match(fs.readFileSync(await (await download).path(), "utf8"), /^<svg[^]*js-line/);

  await page.mouse.move(box.x + 0.3 * box.width, box.y + 0.3 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.6 * box.width, box.y + 0.6 * box.height, { steps: 5 });
  await page.mouse.up();
  const after = (await axisOf(figure, "yaxis")).range;
  assert.ok(after[0] - after[1] < 0.5 * (before[0] - before[1]), "dragging zooms in");
  assert.deepEqual(faults, []);
}

async function crsHasItsBandAndTheTitleStaysText(browser) {
  const title = `</title></script><img src=x onerror="console.error('ran')"> & <b>σ′</b>`;
  const { page, faults } = await openReport(browser, "crs", `title=${title}`);
  const band = await figureTitled(page, "Pore-pressure ratio").locator(".plot").evaluate((plot) => plot.layout.shapes[0]);
  assert.deepEqual([band.y0, band.y1], [3, 15]);
  assert.equal(await page.locator("h1").textContent(), title);
  assert.equal(await page.title(), title);
  assert.equal(await page.locator("img, b").count(), 0);
  assert.deepEqual(faults, []);
}

async function theNamesOfLayersStayText(browser) {
  const names = [`<b>x</b> & "y"`, "=1+1", "a_{b} %{x}", "<a href=x>z</a>"];
  const { page, faults } = await openReport(browser, "road", ...names.map((name, i) => `layer.${i + 1}.name='${name}'`));
  const shown = async (title, selector) => (await figureTitled(page, title).locator(selector).allTextContents())
    .map((text) => text.replace("\u2060", "").replace(" (drained)", ""));
  assert.deepEqual(await shown("Settlement of each layer", ".legendtext"), names);
  assert.deepEqual((await shown("The site", ".annotation-text")).slice(0, 4), names);
  assert.equal(await page.locator("b, .annotation-text a, .legendtext a").count(), 0);
  assert.deepEqual(faults, []);
}

async function aReductionDrawsItsConstructionsAndNamesStayText(browser) {
  const name = "<img src=x onerror=console.error(1)>";
  const rows = [[10, 2], [20, 1.98], [40, 1.96], [80, 1.85], [160, 1.6], [320, 1.35], [80, 1.4]];
  fs.writeFileSync(path.join(folder, "curve.csv"), `Specimen,Stress (kPa),Void ratio\n${rows.map((row) => `${name},${row}\n`).join("")}`);
  oedo("reduce", "curve.csv");
  const { page, faults } = await openFolder(browser, "curve");
  await page.locator("figure").first().scrollIntoViewIfNeeded();
  await page.locator("path.js-line").nth(1).waitFor({ state: "attached" });
  assert.ok((await page.locator("body").innerText()).includes(name));
  assert.equal(await page.locator("img").count(), 0);
  assert.deepEqual(faults, []);
}

async function main() {
  const browser = await launch();
  try {
    for (const example of examples) await everyPlotIsDrawn(browser, example);
    await settlementRunsDownwardAndCanBeExplored(browser);
    await crsHasItsBandAndTheTitleStaysText(browser);
    await theNamesOfLayersStayText(browser);
    await aReductionDrawsItsConstructionsAndNamesStayText(browser);
  } finally {
    await browser.close();
    fs.rmSync(folder, { recursive: true });
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
