// A command's options as a form, made from their declarations.
import { button, labelled, make } from "./dom";
import type { Call, Catalogue, Option } from "./protocol";
import { type Values, preferences } from "./store";

/** The page has other means for these, or a browser has no use for them. */
const elsewhere = ["set", "jobs", "units", "test", "readings", "cases", "coupled"];
const exports = ["svg", "xlsx", "ags"];

/** Every export is asked for, since none is made until it is downloaded. */
export function optionsOf(catalogue: Catalogue, command: string, values: Values): Call["options"] {
  return catalogue.options[command].flatMap(({ name }): Call["options"] => {
    if (exports.includes(name)) return [[name, ""]];
    if (name === "units") return preferences.units === "si" ? [] : [[name, preferences.units]];
    return (values[name] ?? []).map((value) => [name, value]);
  });
}

function controlOf(option: Option, given: string[], set: (values: string[]) => void): HTMLElement {
  if (!option.value_name) {
    const box = make("input", { type: "checkbox", checked: given.length > 0 });
    box.onchange = () => set(box.checked ? [""] : []);
    return box;
  }
  const properties = { value: given.join("\n"), placeholder: option.value_name, spellcheck: false };
  // Some repeat only for each further file of a joint fit, which the page does not make.
  const input = /be repeated/.test(option.help) ? make("textarea", { ...properties, rows: 3 }) : make("input", properties);
  input.onchange = () => set(input.value.split("\n").map((line) => line.trim()).filter(Boolean));
  return input;
}

/** Spares the user the syntax of --column. */
function columnBuilder(roles: string[], add: (value: string) => void): HTMLElement {
  const column = make("input", { ariaLabel: "Name or number of the column", placeholder: "name or number" });
  const role = make("select", { ariaLabel: "What it holds" }, ...roles.map((name) => new Option(name)));
  const unit = make("input", { ariaLabel: "Its unit", placeholder: "unit" });
  const confirm = button("Add", () => {
    if (!column.value.trim()) return column.focus();
    add(`${role.value}=${column.value.trim()}${unit.value.trim() && ":"}${unit.value.trim()}`);
    column.value = unit.value = "";
  });
  return make("div", { className: "row builder" }, column, role, unit, confirm);
}

export class OptionsForm {
  private readonly fields = new Map<string, { field: HTMLElement; control: HTMLElement }>();
  private values: Values = {};

  constructor(
    private readonly root: HTMLElement,
    private readonly catalogue: Catalogue,
    private readonly onChange: () => void,
  ) {}

  /** It edits `values`. Those that are `usual` or given are shown, and the rest are a click away. */
  show(command: string, values: Values, usual: string[], roles: string[] = []): void {
    this.values = values;
    this.fields.clear();
    for (const option of this.catalogue.options[command]) {
      const { name, help } = option;
      if (elsewhere.includes(name) || exports.includes(name)) continue;
      const control = controlOf(option, values[name] ?? [], (given) => this.set(name, given));
      control.dataset.option = name;
      const field = labelled(name, control, help.replace(/[;.] [Mm]ay be repeated/, "; one to a line"));
      if (name === "column" && roles.length > 0)
        control.before(columnBuilder(roles, (value) => this.set(name, [...(values[name] ?? []), value])));
      field.classList.toggle("spare", !usual.includes(name) && !values[name]?.length);
      this.fields.set(name, { field, control });
    }
    const more = button("More options", () => {
      more.textContent = this.root.classList.toggle("whole") ? "Fewer options" : "More options";
    });
    this.root.classList.remove("whole");
    this.root.replaceChildren(...[...this.fields.values()].map(({ field }) => field), more);
  }

  set(name: string, given: string[]): void {
    this.values[name] = given;
    const { field, control } = this.fields.get(name) ?? {};
    field?.classList.remove("spare");
    if (control instanceof HTMLTextAreaElement) control.value = given.join("\n");
    this.onChange();
  }

  /** Brings out the options that oedo's messages name, and marks those that it cannot go on without. */
  ask(names: string[], insist: boolean): void {
    for (const [name, { field, control }] of this.fields) {
      if (names.includes(name)) field.classList.remove("spare");
      field.classList.toggle("asked", names.includes(name));
      control.ariaInvalid = String(insist && names.includes(name));
    }
  }
}
