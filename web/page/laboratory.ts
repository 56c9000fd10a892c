// The half of the page in which a laboratory file is reduced and fitted.
import { Bench } from "./bench";
import { byId, notify, onFiles, radios } from "./dom";
import type { Engine } from "./engine";
import { OptionsForm, optionsOf } from "./options_form";
import type { Catalogue, Outcome } from "./protocol";
import { type Dataset, type Values, datasets, prefer, preferences } from "./store";
import { folderOf, forget, keep } from "./uploads";

export class Laboratory {
  /** Takes a fitted soil, as the name and the text of a case with the summary of its fit, to one of the commands for cases. */
  onCarry?: (name: string, text: string, summary: string, command: string) => Promise<void>;
  private readonly bench: Bench;
  private readonly options: OptionsForm;
  private readonly menu = byId<HTMLSelectElement>("data-menu");
  private readonly tests = byId<HTMLSelectElement>("data-test");
  private readonly setCommand = radios("data-command", (command) => this.choose(command));
  private current?: Dataset;
  private command = "reduce";

  constructor(
    module: WebAssembly.Module,
    private readonly editor: Engine,
    private readonly catalogue: Catalogue,
  ) {
    this.bench = new Bench(byId("data-bench"), module);
    this.options = new OptionsForm(byId("data-options"), catalogue, () => this.changed());
    this.bench.onOutcome = (outcome) => this.hear(outcome);
    this.bench.onRefusal = ({ options_named }) => this.ask(options_named, true);
    byId("data-bench").addEventListener("shown", () => void this.offerSoils());
    this.menu.onchange = () => this.open(datasets.items.get(this.menu.value));
    this.tests.onchange = () => this.chooseTest(this.tests.value);
    byId("data-start").onclick = () => void this.start();
    byId("data-delete").onclick = () => this.remove();
    byId("data-reset").onclick = () => this.options.set("pick", []);
    byId("data-example").onclick = () => void this.openExample();
    onFiles("data-open", (files) => void this.openFiles(files));
    this.open(datasets.items.get(preferences.dataset));
  }

  /** The summary.json of a run tells of the specimen of its history.csv. */
  async openFiles(files: File[], title?: string): Promise<void> {
    const summaries = files.length > 1 ? files.filter(({ name }) => name === "summary.json") : [];
    for (const file of files.filter((one) => !summaries.includes(one))) {
      try {
        const kept = await Promise.all([file, ...summaries].map(keep));
        const name = datasets.freeName(title ?? file.name);
        this.open(datasets.save({ name, files: kept, test: "", test_names: [], values: {} }));
      } catch {
        notify(`error: ${file.name}: cannot be read. Is it a folder?`);
      }
    }
  }

  changed(): void {
    if (!this.current) return;
    datasets.save(this.current);
    byId("carry").hidden = true;
    byId("data-reset").hidden = !this.values.pick?.length;
    if (this.command === "reduce") void this.start();
    else this.bench.outdate("Press Start.");
  }

  private get values(): Values {
    return this.current ? (this.current.values[this.current.test] ??= {}) : {};
  }

  private async openExample(): Promise<void> {
    const { text } = this.catalogue.examples.find(({ name }) => name === "incremental") ?? { text: "" };
    const folder = [{ name: "synthetic.toml", content: text }];
    await this.editor.ask("perform", { command: "run", operands: ["synthetic.toml"], options: [] }, folder);
    const files = await this.editor.ask("write", { inputs: [] }, folder);
    await this.openFiles(
      files.filter(({ name }) => name === "history.csv" || name === "summary.json"),
      "synthetic",
    );
  }

  private open(dataset: Dataset | undefined): void {
    this.current = dataset;
    prefer({ dataset: dataset?.name ?? "" });
    this.menu.replaceChildren(...[...datasets.items.keys()].map((name) => new Option(name, name)));
    this.menu.value = dataset?.name ?? "";
    byId("data-controls").hidden = byId("data-bench").hidden = !dataset;
    byId("data-welcome").hidden = Boolean(dataset);
    byId("data-opening").hidden = true;
    this.listTests();
    this.choose("reduce");
  }

  private remove(): void {
    if (!this.current || !confirm(`Remove ${this.current.name} and your choices for it from this page?`)) return;
    datasets.remove(this.current);
    forget(this.current.files);
    const [other] = datasets.items.values();
    this.open(other);
  }

  private listTests(): void {
    const names = this.current?.test_names ?? [];
    const each = names.map((name, i) => new Option(`${i + 1}. ${name}`, `${i + 1}`));
    this.tests.replaceChildren(new Option(`All ${names.length}`, ""), ...each);
    this.tests.value = this.current?.test ?? "";
    byId("data-tests").hidden = names.length < 2;
  }

  /** A specimen starts from what was said of the whole file, and then has values of its own. */
  private chooseTest(test: string): void {
    if (!this.current) return;
    this.current.values[test] ??= structuredClone(this.current.values[""] ?? {});
    this.current.test = test;
    this.choose(this.command);
  }

  private choose(command: string): void {
    this.command = command;
    this.setCommand(command);
    this.options.show(command, this.values, command === "fit" ? ["model"] : [], this.catalogue.column_roles);
    byId("data-start").hidden = command === "reduce";
    this.bench.clear("");
    this.changed();
  }

  private async start(): Promise<void> {
    if (!this.current) return;
    const { files, test } = this.current;
    const options = optionsOf(this.catalogue, this.command, { ...this.values, test: test ? [test] : [] });
    const call = { command: this.command, operands: [files[0].name], options };
    this.bench.start({ call, folder: await folderOf(files) });
  }

  private hear({ summary, options_named }: Outcome): void {
    if (!this.current) return;
    const tests = summary.tests ?? [];
    if (this.command === "reduce" && !this.current.test) {
      datasets.save(Object.assign(this.current, { test_names: tests.map(({ name }) => name ?? "") }));
      this.listTests();
    }
    this.ask(options_named, false);
    // A pick holds for every test that is reduced, so only one by itself has handles.
    this.bench.report.onPick =
      this.command === "reduce" && tests.length === 1
        ? (name, pick) =>
            this.options.set("pick", [...(this.values.pick ?? []).filter((old) => !old.startsWith(`${name}=`)), pick])
        : undefined;
  }

  private ask(names: string[], insist: boolean): void {
    this.options.ask(names, insist);
    if (names.includes("column")) void this.showOpening(insist);
  }

  private async showOpening(open: boolean): Promise<void> {
    const files = this.current?.files ?? [];
    const lines = await this.editor.ask("opening", { name: files[0].name }, await folderOf(files));
    Object.assign(byId("data-opening"), { hidden: !lines }, open ? { open } : {});
    byId("data-lines").textContent = lines;
  }

  private async offerSoils(): Promise<void> {
    if (this.command !== "fit") return;
    const files = await this.bench.files().catch(() => []);
    const summary = (await files.find(({ name }) => name === "summary.json")?.text()) ?? "";
    const soils = files.filter(({ name }) => name.endsWith(".toml"));
    soils.sort((a, b) => a.name.length - b.name.length || a.name.localeCompare(b.name));
    const menu = byId<HTMLSelectElement>("carry-soil");
    menu.replaceChildren(...soils.map(({ name }) => new Option(name)));
    menu.hidden = soils.length < 2;
    byId("carry").hidden = soils.length === 0;
    const { name = "", test = "" } = this.current ?? {};
    const stem = name.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N}]+/gu, "-") + (test && `-${test}`);
    for (const target of byId("carry").querySelectorAll("button")) {
      target.onclick = async () => {
        const soil = soils[menu.selectedIndex];
        await this.onCarry?.(`${stem}-fit/${soil.name}`, await soil.text(), summary, target.value);
      };
    }
  }
}
