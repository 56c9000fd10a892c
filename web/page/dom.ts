// Making and finding elements. A string that is given as a child is always text.

type Tags = HTMLElementTagNameMap;

export function make<T extends keyof Tags>(
  tag: T,
  properties: Partial<Tags[T]> = {},
  ...children: (Node | string)[]
): Tags[T] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return make("button", { type: "button", onclick }, label);
}

export function find<T extends HTMLElement = HTMLElement>(root: ParentNode, selector: string): T {
  const element = root.querySelector<T>(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return find<T>(document, `#${id}`);
}

let fields = 0;

/** A control with its label, and its help as its description. */
export function labelled(name: string, control: HTMLElement, help: string): HTMLDivElement {
  control.id = `field-${++fields}`;
  control.setAttribute("aria-describedby", `${control.id}-help`);
  const label = make("label", { htmlFor: control.id }, name);
  return make("div", { className: "field" }, label, control, make("small", { id: `${control.id}-help` }, help));
}

/** Radio buttons of one name. Gives the function that sets them. */
export function radios(name: string, onChange: (value: string) => void): (value: string) => void {
  const all = [...document.querySelectorAll<HTMLInputElement>(`input[name="${name}"]`)];
  for (const radio of all) radio.onchange = () => onChange(radio.value);
  return (value) => all.forEach((radio) => (radio.checked = radio.value === value));
}

/** A button that asks for files. */
export function onFiles(id: string, take: (files: File[]) => void): void {
  const input = find<HTMLInputElement>(document, `#${id} + input`);
  byId(id).onclick = () => input.click();
  input.onchange = () => {
    take([...(input.files ?? [])]);
    input.value = "";
  };
}

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  make("a", { href, download: file.name.split("/").pop() }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Tells of something that belongs to no result. */
export function notify(message: string): void {
  byId("notice").hidden = !message;
  find(byId("notice"), "span").textContent = message;
}
