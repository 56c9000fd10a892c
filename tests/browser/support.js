// What the tests and the benchmark that drive Chromium share.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

function launch() {
  const places = process.env.PATH.split(path.delimiter)
    .flatMap((place) => ["chromium", "chromium-browser"].map((name) => path.join(place, name)));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? places.find(fs.existsSync) });
}

/** Opens a file offline, with storage of its own. `faults` gathers its errors, its warnings and whatever it fetches. */
async function openFile(browser, file, viewport = { width: 1300, height: 900 }) {
  const page = await browser.newPage({ viewport, offline: true });
  const faults = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.context().on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(`fetches ${request.url()}`));
  await page.goto(pathToFileURL(file).href);
  return { page, faults };
}

/** Does something in oedo.html, and waits until the work that it causes has ended in this state. */
async function causing(page, action, state = "done") {
  await page.evaluate((wanted) => {
    delete document.body.dataset.ended;
    const watcher = new MutationObserver((changes) => {
      if (!changes.some(({ target }) => target.dataset.state === wanted && target.checkVisibility())) return;
      document.body.dataset.ended = performance.now();
      watcher.disconnect();
    });
    watcher.observe(document.body, { subtree: true, attributeFilter: ["data-state"] });
  }, state);
  await action();
  await page.locator("body[data-ended]").waitFor({ timeout: 120_000 }).catch(async (error) => {
    throw new Error(`never ${state}: ${await page.locator(".bench > .error, #notice").allInnerTexts()}`, { cause: error });
  });
}

const bench = (page) => page.locator("main:visible .bench:visible");
const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const key = (page, name) => page.locator(`[name="${name}"]`);
const option = (page, name) => page.locator(`main:visible [data-option="${name}"]`);

async function answer(page, name, value) {
  await option(page, name).fill(value);
  await option(page, name).blur();
}

async function downloaded(page, name) {
  const panel = bench(page).locator(".downloads");
  if (!(await panel.evaluate(({ open }) => open))) await panel.locator("summary").click();
  const [download] = await Promise.all([page.waitForEvent("download"), panel.getByRole("button", { name, exact: true }).click()]);
  await panel.locator("summary").click();
  return download.path();
}

module.exports = { answer, bench, causing, choose, downloaded, key, launch, openFile, option, press };
