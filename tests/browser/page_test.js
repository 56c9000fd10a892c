// Uses oedo.html in headless Chromium, offline, as an engineer would, and compares it with the command.
// Usage: node page_test.js PROGRAM PAGE [TEST]
"use strict";

const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { assertAllIsKept, releases } = require("./stored_work");
const { answer, bench, causing, choose, downloaded, key, launch, openFile, option, press } = require("./support");

const [program, file, only] = process.argv.slice(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "oedo-page-"));
const at = (...names) => path.join(folder, ...names);
const oedo = (...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
const errorOf = (...words) => spawnSync(program, words, { cwd: folder, encoding: "utf8" }).stderr.trim();
const readJson = (...names) => JSON.parse(fs.readFileSync(at(...names), "utf8"));

const shownError = (page) => bench(page).locator("> .error").textContent();
const pickCase = (page, name) => causing(page, () => page.locator("#case-menu").selectOption(`example/${name}`));

async function drop(page, name) {
  const bytes = fs.readFileSync(at(name)).toString("base64");
  await page.evaluate(([called, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], called));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, bytes]);
}

const summaryOf = async (page) => JSON.parse(fs.readFileSync(await downloaded(page, "summary.json"), "utf8"));

/** Unpacks the page's archive, and runs its command on its inputs. Gives the summaries of both. */
async function repeated(page) {
  const place = fs.mkdtempSync(at("repeat-"));
  execFileSync("unzip", ["-q", await downloaded(page, "all.zip")], { cwd: place });
  fs.renameSync(path.join(place, "results"), path.join(place, "page"));
  const env = { ...process.env, PATH: `${path.dirname(program)}${path.delimiter}${process.env.PATH}` };
  execFileSync("sh", ["command.txt"], { cwd: place, env, stdio: "pipe" });
  const files = (name) => fs.readdirSync(path.join(place, name)).filter((one) => !/^(results\.(h5|xdmf)$|\.)/.test(one));
  assert.deepEqual(files("page"), files("results"));
  return ["page", "results"].map((name) => readJson(path.basename(place), name, "summary.json"));
}

function assertNear(value, expected, share, what) {
  assert.ok(Math.abs(value - expected) <= share * Math.abs(expected), `${what}: ${value} against ${expected}`);
}

/** The numbers at these paths, such as "tests/0/Cc", are those of the command. */
async function assertAsTheCommand(page, share, ...paths) {
  const both = await repeated(page);
  for (const where of paths) {
    const [own, expected] = both.map((summary) => where.split("/").reduce((part, name) => part[name], summary));
    assertNear(own, expected, share, where);
  }
  return both[0];
}

/** A synthetic test by load steps, whose file gives a force but no size. */
function writeLabFile(name) {
  fs.writeFileSync(at("made.toml"), oedo("example", "incremental"));
  oedo("run", "made.toml");
  const [head, ...rows] = fs.readFileSync(at("made", "history.csv"), "utf8").trim().split("\n").map((row) => row.split(","));
  const area = (Math.PI * 0.0635 ** 2) / 4;
  const cell = (row, column) => Number(row[head.indexOf(column)]);
  const lines = rows.map((row) => [cell(row, "time_s"), 1e3 * area * cell(row, "total_stress_kPa"), 1e3 * cell(row, "settlement_m")]);
  fs.writeFileSync(at(name), `Time (s),Force (N),Settlement (mm)\n${lines.join("\n")}\n`);
}

const tests = {
  async aLaboratoryFileIsReducedFittedAndCarriedOn(page) {
    writeLabFile("my clay.csv");
    await causing(page, () => drop(page, "my clay.csv"), "refused");
    assert.equal(await shownError(page), errorOf("reduce", "my clay.csv"));
    assert.equal(await option(page, "diameter").getAttribute("aria-invalid"), "true");
    await causing(page, () => answer(page, "diameter", "63.5 mm"));
    await causing(page, () => answer(page, "height", "20 mm"));
    const first = await assertAsTheCommand(page, 1e-6, "tests/0/CR", "tests/0/preconsolidation_kPa/casagrande");

    const handle = bench(page).getByRole("slider", { name: /virgin.*from/i }).first();
    await handle.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await handle.boundingBox();
    await causing(page, async () => {
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x - 130, y + height / 2, { steps: 4 });
      await page.mouse.up();
    });
    assert.match(await option(page, "pick").inputValue(), /^virgin=[\d.]+ kPa\.\.[\d.]+ kPa$/);
    const moved = await assertAsTheCommand(page, 1e-6, "tests/0/CR");
    assert.ok(moved.tests[0].CR < 0.95 * first.tests[0].CR, "a line that takes in the bend is flatter");

    const pick = await option(page, "pick").inputValue();
    await page.reload();
    await page.locator("#data-bench[data-state=done]").waitFor();
    assert.equal(await option(page, "pick").inputValue(), pick);
    await handle.focus();
    await causing(page, () => page.keyboard.press("ArrowLeft"));
    assert.notEqual(await option(page, "pick").inputValue(), pick);
    await causing(page, () => press(page, "Undo my picks"));
    assert.equal((await summaryOf(page)).tests[0].CR, first.tests[0].CR);

    await choose(page, "Fit a soil");
    await causing(page, () => press(page, "Start"));
    await assertAsTheCommand(page, 0.01, "parameters/soil.CR/value", "parameters/soil.permeability.kv/value");
    const carry = async (name, state) => {
      await choose(page, "Laboratory file");
      await causing(page, () => page.locator("#carry").getByRole("button", { name }).click(), state);
    };
    await carry("CRS rate");
    await assertAsTheCommand(page, 1e-3, "recommended_per_s");
    await carry("Creep A or B");
    await assertAsTheCommand(page, 1e-3, "heights/0/eop_strain");
    await carry("A site");
    assert.equal(await key(page, "layer.1.from").inputValue(), "my-clay-fit/fitted.toml");
    await assertAsTheCommand(page, 1e-4, "settlement_m");

    await carry("A plate forecast", "outdated");
    const days = [10, 20, 30, 45, 60, 90, 120, 160, 200, 250, 300];
    const plate = days.map((day) => `${day},${(0.012 * Math.sqrt(day) * Math.min(1, day / 30)).toFixed(3)}`);
    fs.writeFileSync(at("plate.csv"), `Time (d),Settlement (m)\n${plate.join("\n")}\n`);
    await causing(page, () => drop(page, "plate.csv"), "outdated");
    await press(page, "More options");
    await answer(page, "members", "32");
    await answer(page, "hypothesis", "B");
    await causing(page, () => press(page, "Start"));
    const forecast = await assertAsTheCommand(page, 0.1, "settlements/0/settlement_m");
    assert.doesNotMatch(forecast.assumptions.join(), /No fit's summary/);
  },

  async aCaseIsEditedInItsFormAndItsText(page) {
    const curve = () => bench(page).locator("path.js-line").first().getAttribute("d");
    await assertAsTheCommand(page, 1e-4, "settlement_m");
    const before = await curve();
    await causing(page, () => key(page, "soil.preconsolidation").fill("200 kPa"));
    assert.notEqual(await curve(), before);
    await causing(page, () => key(page, "soil.permeability.kv").fill("3e-9 m/s"));
    await causing(page, () => press(page, "Stage 3: Remove"));
    await causing(page, () => press(page, "Stage 2: Copy"));
    await causing(page, () => key(page, "soil.Cr").fill("1.5"), "refused");
    await page.locator(".field:has([name='soil.Cr'][aria-invalid=true]) .error").waitFor();

    await choose(page, "Text");
    const area = page.getByLabel("The case as text");
    const hold = /\[\[stage\]\]\nstress = "hold".*\n.*\n/.exec(oedo("example", "crs"))[0];
    const expected = oedo("example", "crs").replace('"70 kPa"', '"200 kPa"').replace("1.5e-9", "3e-9")
      .replace("Cr = 0.12", "Cr = 1.5").replace(/\[\[stage\]\]\nstrain_rate = "-[^]*/, hold + "\n");
    assert.equal(await area.inputValue(), expected, "only what was edited has changed");
    fs.writeFileSync(at("crs.toml"), expected);
    assert.equal(await shownError(page), errorOf("run", "crs.toml"));
    assert.equal(await page.locator(".gutter mark").textContent(), `${expected.split("\n").indexOf("Cr = 1.5") + 1}`);

    const half = expected.slice(0, expected.indexOf("mm"));
    fs.writeFileSync(at("crs.toml"), half);
    await causing(page, () => area.fill(half), "refused");
    assert.equal(await shownError(page), errorOf("run", "crs.toml"));
    await pickCase(page, "crs");
    await page.reload();
    await causing(page, () => page.locator("#case-menu").selectOption("case/crs.toml"), "refused");
    assert.equal(await area.inputValue(), half, "neither the example nor the reload has replaced it");
  },

  async whatAReleaseKeptInTheBrowserIsWholeAndWorks(page) {
    assert.ok(releases.length > 0);
    for (const release of releases) await assertAllIsKept(page, release);
  },

  async everyExampleGivesTheNumbersOfTheCommand(page) {
    for (const [, name, purpose] of oedo("example").matchAll(/^ +(\S+) +(.*)/gm)) {
      if (/finite.element|coupled/.test(purpose)) {
        await causing(page, () => page.locator("#case-menu").selectOption(`example/${name}`), "refused");
        assert.match(await shownError(page), /installed program/);
        continue;
      }
      await pickCase(page, name);
      fs.writeFileSync(at("case.toml"), oedo("example", name));
      oedo("run", "case.toml");
      const [own, expected] = [await summaryOf(page), readJson("case", "summary.json")];
      assertNear(own.settlement_m, expected.settlement_m, 1e-4, name);
    }
  },

  async longWorkShowsProgressAndCanBeStopped(page) {
    await choose(page, "Sweep");
    await answer(page, "vary", "soil.Cc=1..2:300\nsoil.Cr=0.1..0.2:300");
    await press(page, "Start");
    await bench(page).getByRole("status").filter({ hasText: /\d+ of 90000/ }).waitFor();
    await causing(page, () => press(page, "Stop"), "outdated");
    await answer(page, "vary", "soil.Cc=1..2:3");
    await causing(page, () => press(page, "Start"));
    assert.equal(fs.readFileSync(await downloaded(page, "sweep.csv"), "utf8").trim().split("\n").length, 4);
  },

  async badFilesGetTheMessageOfTheCommand(page) {
    await causing(page, () => key(page, "soil.Cc").fill("1.37"));
    fs.writeFileSync(at("picture.png"), Buffer.from([137, 80, 78, 71, 0, 1, 2, 0, 255]));
    fs.writeFileSync(at("cut.xlsx"), "PK\x03\x04 and no more");
    fs.writeFileSync(at("empty.csv"), "");
    fs.writeFileSync(at("huge.csv"), "");
    fs.truncateSync(at("huge.csv"), 3 * 2 ** 30);
    await choose(page, "Laboratory file");
    for (const name of ["picture.png", "cut.xlsx", "empty.csv", "huge.csv"]) {
      await causing(page, () => page.locator("#data-open + input").setInputFiles(at(name)), "refused");
      assert.equal(await shownError(page), errorOf("reduce", name));
    }
    fs.writeFileSync(at("huge.toml"), "# x\n".repeat(5e6));
    await page.locator("#case-open + input").setInputFiles(at("huge.toml"));
    await page.locator("#notice").waitFor();
    assert.equal(await page.locator("#notice span").textContent(), errorOf("run", "huge.toml"));
    await choose(page, "Simulate a case");
    assert.equal(await key(page, "soil.Cc").inputValue(), "1.37");
    await causing(page, () => key(page, "soil.Cc").fill("1.2"));
  },

  async textFromAFileStaysText(page) {
    const name = "<img src=x onerror=console.error(1)>é";
    const rows = [[10, 2], [20, 1.98], [40, 1.96], [80, 1.85], [160, 1.6], [320, 1.35], [80, 1.4]];
    const table = `Specimen,Stress (kPa),Void ratio\n${[name, "B"].flatMap((one) => rows.map((row) => `${one},${row}\n`)).join("")}`;
    for (const [called, bytes] of [["<b>$x'.csv", Buffer.from(table, "latin1")], ["wide.csv", Buffer.from(`\ufeff${table}`, "utf16le")]]) {
      fs.writeFileSync(at(called), bytes);
      await causing(page, () => drop(page, called));
      assert.ok((await bench(page).innerText()).includes(name));
      assert.equal(await page.locator("img, b, .handle").count(), 0);
      await causing(page, () => page.getByLabel("Specimen", { exact: true }).selectOption("1"));
      assert.ok((await assertAsTheCommand(page, 1e-9, "tests/0/Cc")).tests[0].name.includes(name));
    }
  },

  async itFitsANarrowScreenAndWorksByKeyboard(page) {
    await page.setViewportSize({ width: 380, height: 740 });
    const focused = () => page.evaluate(() => document.activeElement.name || document.activeElement.textContent);
    const tabTo = async (name) => {
      for (let i = 0; (await focused()) !== name; ++i) {
        assert.ok(i < 60, `Tab never reaches ${name}`);
        await page.keyboard.press("Tab");
      }
    };
    const assertFits = async () => {
      const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      for (let i = 0; i < 50 && (await overflow()) > 0; ++i) await page.waitForTimeout(100); // Plots resize a little later.
      assert.ok((await overflow()) <= 0, "nothing is wider than the screen");
    };
    await assertFits();
    await tabTo("tab");
    await page.keyboard.press("ArrowRight");
    await tabTo("Try a synthetic test");
    await causing(page, () => page.keyboard.press("Enter"));
    await assertFits();
    await tabTo("Download");
    await page.keyboard.press("Enter");
    await bench(page).getByRole("button", { name: "results.ags" }).waitFor();
    await assertFits();
    await causing(page, () => choose(page, "US"));
    assert.match(await bench(page).locator(".report").innerText(), /[pk]sf/);
  },
};

async function main() {
  assert.ok(fs.statSync(file).size < 12e6, "the page is under 12 MB");
  const browser = await launch();
  try {
    for (const [name, test] of Object.entries(tests).filter(([one]) => one.includes(only ?? ""))) {
      console.log(name);
      const { page, faults } = await openFile(browser, file);
      await page.locator("#case-bench[data-state=done] path.js-line").first().waitFor({ state: "attached" });
      await test(page);
      assert.deepEqual(faults, []);
      await page.close();
    }
  } finally {
    await browser.close();
    fs.rmSync(folder, { recursive: true });
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
