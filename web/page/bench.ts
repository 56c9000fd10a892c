// Where a command is carried out: its progress, its error, its report and its downloads.
import { button, byId, download, find, make } from "./dom";
import { Engine, Refused, Stopped } from "./engine";
import type { Call, Folder, Outcome, Refusal } from "./protocol";
import { ReportView } from "./report_view";

export interface Work {
  call: Call;
  folder: Folder;
}

/** Work that has run for longer than this gives way to newer work; shorter work is quicker to wait for [ms]. */
const patience = 300;

export class Bench {
  readonly report: ReportView;
  onOutcome?: (outcome: Outcome) => void;
  onRefusal?: (refusal: Refusal) => void;
  private readonly engine: Engine;
  private wanted?: Work;
  private shown?: Work;
  private busy = false;
  private written?: Promise<File[]>;
  private impatience?: number;

  constructor(
    private readonly root: HTMLElement,
    module: WebAssembly.Module,
  ) {
    root.append(byId<HTMLTemplateElement>("bench").content.cloneNode(true));
    this.report = new ReportView(this.part(".report"));
    this.engine = new Engine(module);
    this.engine.onProgress = (fraction, what) => {
      this.part<HTMLProgressElement>("progress").value = fraction;
      this.part(".status").textContent = `Working: ${what}`;
    };
    this.part(".stop").onclick = () => this.outdate("Stopped.");
    this.part(".downloads").ontoggle = () => void this.listFiles();
  }

  /** In place of any earlier work that is not finished. */
  start(work: Work): void {
    this.wanted = work;
    this.enter("working", "Working…");
    if (!this.busy) void this.work();
    else this.impatience ??= setTimeout(() => this.engine.stop(), patience);
  }

  /** The report stays, greyed, but no longer answers to the inputs. */
  outdate(status: string): void {
    this.wanted = undefined;
    if (this.busy) this.engine.stop();
    this.enter("outdated", status);
  }

  clear(status: string): void {
    this.outdate(status);
    this.showError("");
    void this.report.show("");
  }

  /** Of the report that is shown. They are made when they are first wanted. */
  files(): Promise<File[]> {
    if (!this.shown) return Promise.resolve([]);
    const { folder } = this.shown;
    return (this.written ??= this.engine.ask("write", { inputs: folder.map(({ name }) => name) }, folder));
  }

  private part<T extends HTMLElement = HTMLElement>(selector: string): T {
    return find<T>(this.root, selector);
  }

  private enter(state: "working" | "outdated" | "refused" | "done", status: string): void {
    this.root.dataset.state = state;
    this.part(".status").textContent = status;
    this.part("progress").removeAttribute("value");
    if (state !== "done") this.shown = this.written = undefined;
  }

  private showError(message: string): void {
    this.part(".error").textContent = message && `error: ${message}`;
  }

  private async work(): Promise<void> {
    this.busy = true;
    for (let work; (work = this.wanted); ) {
      this.wanted = undefined;
      const reply = await this.engine.ask("perform", work.call, work.folder).catch((error: Refused | Stopped) => error);
      clearTimeout(this.impatience);
      this.impatience = undefined;
      if (this.wanted || reply instanceof Stopped) continue;
      if (reply instanceof Refused) this.refuse(reply.refusal);
      else await this.present(work, reply);
    }
    this.busy = false;
  }

  private refuse(refusal: Refusal): void {
    this.enter("refused", this.part(".report").hasChildNodes() ? "The grey report is of earlier input." : "");
    this.showError(refusal.message);
    this.onRefusal?.(refusal);
  }

  private async present(work: Work, outcome: Outcome): Promise<void> {
    this.showError("");
    this.part(".command").textContent = outcome.command_line;
    this.onOutcome?.(outcome);
    await this.report.show(outcome.body);
    if (this.wanted || this.root.dataset.state !== "working") return;
    this.shown = work;
    this.enter("done", outcome.failure ? "Not complete: see below." : "Up to date.");
    this.root.dispatchEvent(new Event("shown"));
    void this.listFiles();
  }

  private async listFiles(): Promise<void> {
    if (!this.shown || !this.part<HTMLDetailsElement>(".downloads").open) return;
    const { folder } = this.shown;
    const list = this.part(".files");
    list.replaceChildren("Writing the files…");
    try {
      const files = await this.files();
      const group = (title: string, members: File[]): HTMLElement[] =>
        members.length === 0
          ? []
          : [make("h3", {}, title), make("p", {}, ...members.map((file) => button(file.name, () => download(file))))];
      const named = (ending: string) => (file: File) => file.name.endsWith(ending);
      const sorted = [...files].sort((a, b) => a.name.localeCompare(b.name));
      list.replaceChildren(
        ...group("Everything, with the inputs and the command", sorted.filter(named(".zip"))),
        ...group("Results", sorted.filter((file) => !named(".zip")(file) && !named(".svg")(file))),
        ...group("Figures", sorted.filter(named(".svg"))),
        ...group("Inputs", folder.map(({ name, content }) => new File([content], name))),
      );
    } catch (error) {
      if (error instanceof Refused) list.replaceChildren(`error: ${error.message}`);
    }
  }
}
