// Times oedo.html in headless Chromium, and its fit beside that of the program on one thread.
// Usage: node page.js PROGRAM PAGE LAB_FILE
"use strict";

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { causing, launch, openFile } = require("../../tests/browser/support");

const [program, file, data] = process.argv.slice(2).map((name) => path.resolve(name));
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const tell = (what, times) =>
  console.log(`${what}: median ${median(times).toFixed(0)} ms, worst ${Math.max(...times).toFixed(0)} ms of ${times.length}`);

/** From an edit or a click to the frames that show the first plot, and all those in sight [ms]. */
function timeOf(page, selector, value) {
  return page.evaluate(([where, text]) => {
    const start = performance.now();
    const frameAfter = (wait) => new Promise(wait).then(() => new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }));
    const control = document.querySelector(where);
    const changes = { subtree: true, attributeFilter: ["d"] };
    const first = frameAfter((then) => new MutationObserver(then).observe(control.closest("main"), changes));
    const all = frameAfter((then) => document.addEventListener("shown", then, { capture: true, once: true }));
    if (text === undefined) control.click();
    else Object.assign(control, { value: text }).dispatchEvent(new Event("input"));
    return Promise.all([first, all]);
  }, [selector, value]);
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "oedo-timing-"));
  const times = { ready: [], first: [], all: [], fit: [], native: [] };
  for (let round = 0; round < 5; ++round) {
    const browser = await launch();
    const { page } = await openFile(browser, file, { width: 1440, height: 900 });
    await page.locator("[data-state=done]").waitFor();
    times.ready.push(await page.evaluate(() => performance.now()));
    for (let edit = 0; edit < 10; ++edit) {
      await page.waitForTimeout(300);
      const [first, all] = await timeOf(page, '[name="soil.Cc"]', `${1 + 0.03 * edit}`);
      times.first.push(first);
      times.all.push(all);
    }
    await page.getByRole("radio", { name: "Laboratory file" }).check();
    await causing(page, () => page.locator("#data-open + input").setInputFiles(data));
    await page.getByRole("radio", { name: "Fit a soil" }).check();
    times.fit.push((await timeOf(page, "#data-start"))[1]);
    await browser.close();

    const start = performance.now();
    execFileSync(program, ["fit", data, "--jobs", "1", "-o", folder], { stdio: "ignore" });
    times.native.push(performance.now() - start);
  }
  fs.rmSync(folder, { recursive: true });
  console.log(`Size: ${(fs.statSync(file).size / 1e6).toFixed(1)} MB`);
  tell("Ready, with its example solved and drawn", times.ready);
  tell("From an edit of the CRS test to its new compression curve", times.first);
  tell("To all the plots in sight", times.all);
  tell("The fit in the page", times.fit);
  tell("The fit by the program, on one thread", times.native);
  console.log(`The page takes ${(median(times.fit) / median(times.native)).toFixed(1)} times as long.`);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
