// A case as text, with numbered lines.
import { find, make } from "./dom";

export class TextEditor {
  private readonly area: HTMLTextAreaElement;
  private readonly gutter: HTMLElement;
  private readonly message: HTMLElement;
  private faulty = 0;

  constructor(root: HTMLElement, onInput: (text: string) => void) {
    this.area = find<HTMLTextAreaElement>(root, "textarea");
    this.gutter = find(root, ".gutter");
    this.message = find(root, ".error");
    this.area.oninput = () => {
      this.number();
      onInput(this.area.value);
    };
    this.area.onscroll = () => (this.gutter.scrollTop = this.area.scrollTop);
    this.message.onclick = () => this.selectFault();
  }

  show(text: string): void {
    this.area.value = text;
    this.number();
  }

  /** Line 0 is none. */
  mark(line: number, message: string): void {
    this.faulty = line;
    this.message.textContent = line > 0 ? message : "";
    this.area.ariaInvalid = String(line > 0);
    this.number();
  }

  private number(): void {
    const lines = Array.from({ length: this.area.value.split("\n").length }, (_, i) => `${i + 1}\n`);
    const at = this.faulty > 0 && this.faulty <= lines.length ? this.faulty - 1 : lines.length;
    const marked = at < lines.length ? [make("mark", {}, `${at + 1}`), "\n"] : [];
    this.gutter.replaceChildren(lines.slice(0, at).join(""), ...marked, lines.slice(at + 1).join(""), "\n\n");
    this.gutter.scrollTop = this.area.scrollTop;
  }

  private selectFault(): void {
    const lines = this.area.value.split("\n");
    const start = lines.slice(0, this.faulty - 1).reduce((sum, line) => sum + line.length + 1, 0);
    this.area.focus();
    this.area.setSelectionRange(start, start + (lines[this.faulty - 1]?.length ?? 0));
    this.area.scrollTop = (this.area.scrollHeight * this.faulty) / lines.length - this.area.clientHeight / 2;
  }
}
