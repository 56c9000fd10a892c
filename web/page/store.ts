// The user's work, which the browser keeps on this machine. Each piece has a key of its own, so that two tabs lose nothing
// of each other's unless they edit the same piece.
import { notify } from "./dom";

/** The values of a command's options, by their names. */
export type Values = Record<string, string[]>;

export interface Upload {
  name: string;
  /** Under which the browser keeps its bytes. */
  id: string;
}

export interface Case {
  name: string;
  text: string;
  command: string;
  values: Record<string, Values>;
  plates?: Upload;
  /** Of a fitted soil: the summary.json beside it, from which a forecast takes its errors. */
  summary?: string;
}

export interface Dataset {
  name: string;
  /** The readings, and then any summary.json that came with them. */
  files: Upload[];
  /** The number of the chosen test, or "" for all. */
  test: string;
  test_names: string[];
  /** By test. */
  values: Record<string, Values>;
}

interface Preferences {
  name: "preferences";
  tab: string;
  editor: string;
  units: string;
  case: string;
  dataset: string;
}

function warnUnsaved(): void {
  notify("This browser will not keep all of your work over a reload. Download what you need before you close the page.");
}

export class Shelf<Item extends { name: string }> {
  readonly items = new Map<string, Item>();
  private readonly prefix: string;

  constructor(kind: string) {
    this.prefix = `oedo/1/${kind}/`;
    try {
      for (const key of Object.keys(localStorage).sort()) this.read(key);
    } catch {
      warnUnsaved();
    }
  }

  /** `name`, or else a name like it that no item has. */
  freeName(name: string): string {
    let free = name;
    for (let n = 2; this.items.has(free); ++n) free = name.replace(/(\.[^.]*)?$/, `-${n}$1`);
    return free;
  }

  save(item: Item): Item {
    this.items.set(item.name, item);
    try {
      localStorage.setItem(this.prefix + item.name, JSON.stringify(item));
    } catch {
      warnUnsaved();
    }
    return item;
  }

  remove(item: Item): void {
    this.items.delete(item.name);
    try {
      localStorage.removeItem(this.prefix + item.name);
    } catch {
      warnUnsaved();
    }
  }

  private read(key: string): void {
    if (!key.startsWith(this.prefix)) return;
    const item = JSON.parse(localStorage.getItem(key) ?? "") as Item;
    this.items.set(item.name, item);
  }
}

export const cases = new Shelf<Case>("case");
export const datasets = new Shelf<Dataset>("dataset");

const settings = new Shelf<Preferences>("page");
export const preferences: Preferences = settings.items.get("preferences") ?? {
  name: "preferences",
  tab: "simulate",
  editor: "form",
  units: "si",
  case: "",
  dataset: "",
};

export function prefer(changes: Partial<Preferences>): void {
  settings.save(Object.assign(preferences, changes));
}
