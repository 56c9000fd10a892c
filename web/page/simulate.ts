// The half of the page in which a case is edited, and run or studied.
import { Bench } from "./bench";
import { CaseForm } from "./case_form";
import { byId, download, notify, onFiles, radios } from "./dom";
import { type Engine, Refused } from "./engine";
import { OptionsForm, optionsOf } from "./options_form";
import type { Catalogue, Change, Folder } from "./protocol";
import { type Case, cases, prefer, preferences } from "./store";
import { TextEditor } from "./text_editor";
import { folderOf, forget, keep } from "./uploads";

const usualOptions: Record<string, string[]> = {
  run: [],
  "select-rate": ["to"],
  hypotheses: ["heights"],
  sweep: ["vary", "find", "target"],
  forecast: ["until", "at", "limit"],
};

const besideIt = (name: string): string => name.replace(/[^/]*$/, "summary.json");

function tell(error: unknown): void {
  notify(`error: ${error instanceof Error ? error.message : String(error)}`);
}

export class Simulate {
  private readonly bench: Bench;
  private readonly text = new TextEditor(byId("case-text"), (text) => this.store(text));
  private readonly form = new CaseForm(byId("case-form"), (change) => this.edit(change));
  private readonly options: OptionsForm;
  private readonly menu = byId<HTMLSelectElement>("case-menu");
  private readonly setCommand = radios("case-command", (command) => this.choose(command));
  private current!: Case;
  /** Each edit is made on the text that the last one left. */
  private edits = Promise.resolve();

  constructor(
    module: WebAssembly.Module,
    private readonly editor: Engine,
    private readonly catalogue: Catalogue,
  ) {
    this.bench = new Bench(byId("case-bench"), module);
    this.options = new OptionsForm(byId("case-options"), catalogue, () => this.changed());
    this.bench.onOutcome = () => this.mark(0, "", []);
    this.bench.onRefusal = ({ line, message, options_named }) => this.mark(line, message, options_named);
    this.menu.onchange = () => this.pick(this.menu.value);
    radios("editor", (view) => this.showEditor(view))(preferences.editor);
    byId("case-start").onclick = () => void this.start();
    byId("case-save").onclick = () => download(new File([this.current.text], this.current.name));
    byId("case-delete").onclick = () => this.remove();
    byId("plates-remove").onclick = () => void this.takePlates(undefined);
    onFiles("case-open", (files) => void this.openFiles(files));
    onFiles("plates-open", ([file]) => void this.takePlates(file));
    this.pick(cases.items.has(preferences.case) ? `case/${preferences.case}` : "example/crs");
  }

  get wantsPlates(): boolean {
    return this.current.command === "forecast";
  }

  /** No case is ever written over: one that differs gets a name of its own. */
  add(name: string, text: string): Case {
    const same = cases.items.get(name);
    return same?.text === text ? same : cases.save({ name: cases.freeName(name), text, command: "run", values: {} });
  }

  /** Each fit has a folder, as it would on a disk. `name` is the folder and the file. */
  addFitted(name: string, text: string, summary: string): Case {
    let free = name;
    for (let n = 2; (cases.items.get(free)?.text ?? text) !== text || this.hasOtherSummary(free, summary); ++n)
      free = name.replace("/", `-${n}/`);
    return cases.save(Object.assign(this.add(free, text), { summary }));
  }

  open(chosen: Case, command = chosen.command): void {
    this.current = chosen;
    prefer({ case: chosen.name });
    byId("my-cases").replaceChildren(...[...cases.items.keys()].map((name) => new Option(name, `case/${name}`)));
    byId("examples").replaceChildren(
      ...this.catalogue.examples.map(({ name, purpose }) => new Option(`${name}: ${purpose}`, `example/${name}`)),
    );
    this.menu.value = `case/${chosen.name}`;
    this.showEditor(preferences.editor);
    this.choose(command);
  }

  async openFiles(files: File[]): Promise<void> {
    let last: Case | undefined;
    for (const file of files) {
      const { name } = file;
      const text = await this.editor.ask("decode", { name }, [{ name, content: file }]).catch(tell);
      if (text !== undefined) last = this.add(name, text);
    }
    if (last) this.open(last);
  }

  async takePlates(file: File | undefined): Promise<void> {
    const chosen = this.current;
    const plates = file && (await keep(file));
    forget(chosen.plates ? [chosen.plates] : []);
    cases.save(Object.assign(chosen, { plates }));
    this.choose(this.current.command);
  }

  /** A run follows every change. A study takes longer, and waits to be started. */
  changed(): void {
    cases.save(this.current);
    if (this.current.command === "run") void this.start();
    else this.bench.outdate("Press Start.");
  }

  async start(): Promise<void> {
    const { name, command, values, plates } = this.current;
    const readings = plates && (command === "forecast" || command === "run") ? [plates] : [];
    const alone = command === "forecast" && plates && byId<HTMLInputElement>("plates-alone").checked;
    const call = {
      command,
      operands: [...(alone ? [] : [name]), ...(command === "forecast" ? readings.map((file) => file.name) : [])],
      options: optionsOf(this.catalogue, command, { ...values[command], readings: readings.map((file) => file.name) }),
    };
    const own = this.withSources(this.current).filter((file) => file.name !== plates?.name);
    this.bench.start({ call, folder: [...(alone ? [] : own), ...(await folderOf(readings))] });
  }

  /** The case, and those others that it or they name. */
  private withSources(first: Case): Folder {
    const found = new Set([first]);
    for (const { text } of found) {
      for (const other of cases.items.values()) if (text.includes(other.name)) found.add(other);
    }
    const files = new Map([...found].map(({ name, text }) => [name, text]));
    for (const { name, summary } of found) if (summary) files.set(besideIt(name), summary);
    return [...files].map(([name, content]) => ({ name, content }));
  }

  private hasOtherSummary(name: string, own: string): boolean {
    return [...cases.items.values()].some((one) => one.summary && besideIt(one.name) === besideIt(name) && one.summary !== own);
  }

  private pick(value: string): void {
    const example = this.catalogue.examples.find(({ name }) => value === `example/${name}`);
    const chosen = example ? this.add(`${example.name}.toml`, example.text) : cases.items.get(value.slice(5));
    if (chosen) this.open(chosen);
  }

  private remove(): void {
    if (!confirm(`Delete ${this.current.name} from this page? That cannot be undone.`)) return;
    cases.remove(this.current);
    forget(this.current.plates ? [this.current.plates] : []);
    const [other] = cases.items.keys();
    this.pick(other === undefined ? "example/crs" : `case/${other}`);
  }

  private choose(command: string): void {
    const { values, plates } = Object.assign(this.current, { command });
    this.setCommand(command);
    this.options.show(command, (values[command] ??= {}), usualOptions[command]);
    byId("case-options").hidden = command === "run" && !plates;
    byId("plates").hidden = command !== "forecast" && !(command === "run" && plates);
    byId("plates-name").textContent = plates?.name ?? "None, so the bounds are the case's own.";
    byId("plates-remove").hidden = !plates;
    byId("plates-only").hidden = !plates || command !== "forecast";
    byId("plates-alone").onchange = () => this.changed();
    byId("case-start").hidden = command === "run";
    this.bench.clear("");
    this.mark(0, "", []);
    this.changed();
  }

  private showEditor(view: string): void {
    prefer({ editor: view });
    byId("case-text").hidden = view !== "text";
    byId("case-form").hidden = view !== "form";
    this.text.show(this.current.text);
    if (view === "form") void this.readForm();
  }

  private async readForm(): Promise<void> {
    const { name, text } = this.current;
    const soils = [...cases.items.keys()].filter((other) => !name.includes("/") && other !== name && other.includes("fitted"));
    try {
      this.form.show(await this.editor.ask("form", { name, text }), soils);
    } catch (error) {
      if (error instanceof Refused) this.form.showInstead(`Mend this under Text: ${error.message}`);
    }
  }

  private store(text: string): void {
    this.current.text = text;
    this.changed();
  }

  private edit(change: Change): void {
    const chosen = this.current;
    this.edits = this.edits
      .then(async () => {
        const text = await this.editor.ask("edit", { name: chosen.name, text: chosen.text, change });
        cases.save(Object.assign(chosen, { text }));
        if (chosen !== this.current) return;
        this.changed();
        await this.readForm();
      })
      .catch(tell);
  }

  private mark(line: number, message: string, options: string[]): void {
    this.text.mark(line, message);
    this.options.ask(options, true);
    void this.edits.then(() => this.form.mark(line, message));
  }
}
