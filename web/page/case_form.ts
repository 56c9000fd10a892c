// A case as a form. It holds nothing itself: each change goes to the text, and the form is then read from that again.
import { button, labelled, make } from "./dom";
import type { Change, Field, Group } from "./protocol";

type Control = HTMLInputElement | HTMLSelectElement;

function titleOf({ path }: Group): string {
  return path.charAt(0).toUpperCase() + path.slice(1).replace(".", " ");
}

export class CaseForm {
  private readonly controls = new Map<string, { control: Control; box: HTMLElement; field: Field }>();
  private readonly whole = new Set<string>();
  private shape = "";

  constructor(
    private readonly root: HTMLElement,
    private readonly onChange: (change: Change) => void,
  ) {}

  /** `soils` are the files from which a soil may be taken. While the keys are the same, typing is not disturbed. */
  show(groups: Group[], soils: string[]): void {
    const shape = JSON.stringify([soils, groups.map(({ exists, fields }) => [exists, fields.map(({ key }) => key)])]);
    if (shape !== this.shape) {
      const focused = this.root.contains(document.activeElement) ? (document.activeElement as Control) : undefined;
      this.shape = shape;
      this.controls.clear();
      this.root.replaceChildren(...groups.map((group) => this.fieldset(group, soils)));
      if (focused) this.refocus(focused);
    }
    for (const field of groups.flatMap(({ fields }) => fields)) this.update(field);
  }

  showInstead(message: string): void {
    this.shape = "";
    this.controls.clear();
    this.root.replaceChildren(make("p", {}, message));
  }

  /** Marks the field that the message is about, among those of that line. */
  mark(line: number, message: string): void {
    const onLine = [...this.controls.values()].filter(({ field }) => line > 0 && field.line === line);
    const named = onLine.filter(({ field }) => message.includes(field.key));
    const marked = named.length > 0 ? named : onLine;
    for (const entry of this.controls.values()) {
      entry.control.ariaInvalid = String(marked.includes(entry));
      entry.box.querySelector(".error")?.remove();
    }
    marked[0]?.box.append(make("p", { className: "error" }, message));
  }

  private refocus(old: Control): void {
    const control = this.controls.get(old.name)?.control;
    const twin = [...this.root.querySelectorAll("button")].find(({ ariaLabel }) => ariaLabel === old.ariaLabel);
    (control ?? twin)?.focus({ preventScroll: true });
    if (control) control.value = old.value;
  }

  private update(field: Field): void {
    const entry = this.controls.get(field.key);
    if (!entry) return;
    const { control, box } = entry;
    entry.field = field;
    if (field.line > 0) box.classList.remove("spare");
    if (control instanceof HTMLSelectElement && ![...control.options].some(({ value }) => value === field.value))
      control.add(new Option(field.value));
    if (control !== document.activeElement) control.value = field.value;
  }

  private field(field: Field): HTMLElement {
    const { key, choices, fallback, example, is_text } = field;
    const control =
      choices.length > 0
        ? make("select", {}, new Option(fallback && `(${fallback})`, ""), ...choices.map((choice) => new Option(choice)))
        : make("input", { placeholder: fallback || (example && `such as ${example}`), spellcheck: false });
    control.name = key;
    const send = (): void => this.onChange({ key, value: control.value.trim(), is_text });
    // An empty field removes its key, but not while it is only being retyped.
    control.oninput = () => control.value.trim() && send();
    control.onchange = () => !control.value.trim() && this.controls.get(key)?.field.line && send();
    const box = labelled(field.name, control, field.help.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1").replaceAll("`", ""));
    box.classList.add("spare");
    this.controls.set(key, { control, box, field });
    return box;
  }

  private fieldset(group: Group, soils: string[]): HTMLElement {
    const { path } = group;
    const set = make("fieldset", { className: this.whole.has(path) || !path ? "whole" : "" });
    const action = (label: string, onclick: () => void): HTMLElement =>
      Object.assign(button(label, onclick), { ariaLabel: `${titleOf(group)}: ${label}` });
    const actions = make("div", { className: "row" });
    actions.append(
      action(group.exists ? "All keys" : "Add", () => {
        if (set.classList.toggle("whole")) this.whole.add(path);
        else this.whole.delete(path);
      }),
    );
    if (group.repeats) actions.append(action("Copy", () => this.onChange({ repeat: path })));
    if (group.exists && (group.repeats || ["fill", "drain", "apparatus"].includes(path)))
      actions.append(action("Remove", () => this.onChange({ key: path, value: "" })));
    if (group.is_soil && soils.length > 0) {
      const menu = make("select", { ariaLabel: `${titleOf(group)}: take a fitted soil` });
      menu.append(new Option("Take a fitted soil…", ""), ...soils.map((name) => new Option(name)));
      menu.onchange = () => menu.value && this.onChange({ table: path, source: menu.value });
      actions.append(menu);
    }
    if (path) set.append(make("legend", { title: group.help }, titleOf(group)));
    set.append(...group.fields.map((field) => this.field(field)), ...(path ? [actions] : []));
    return set;
  }
}
