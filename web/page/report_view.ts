// Shows a report in the page. A new one changes only what differs from the last, and draws only the plots that are in sight.
import { find, make } from "./dom";
import { type OnPick, showHandles } from "./handles";

function isInSight(element: Element): boolean {
  const { top, bottom, width } = element.getBoundingClientRect();
  return width > 0 && bottom > 0 && top < innerHeight;
}

/** A hidden page has no frames. */
function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 100);
  });
}

const isKept = (element: Element): boolean => element.matches("figure, details, :has(figure)");

function kindOf(element: Element): string {
  return element.tagName + element.className + (element.querySelector(":scope > header h3")?.textContent ?? "");
}

/** Makes the children of `shown` those of `wanted`, but leaves plots and folds where they are, as they are. */
function update(shown: Element, wanted: ParentNode): void {
  let old = shown.firstElementChild;
  for (const next of [...wanted.children]) {
    const isPlot = next.matches(".plot");
    let twin = isKept(next) || isPlot ? old : null;
    while (twin && !(isPlot ? twin.matches(".plot") : kindOf(twin) === kindOf(next))) twin = twin.nextElementSibling;
    if (!twin) {
      shown.insertBefore(next, old);
      continue;
    }
    while (old && old !== twin) old = discard(old);
    if (!isPlot) update(twin, next);
    old = twin.nextElementSibling;
  }
  while (old) old = discard(old);
}

/** Gives the element after it. */
function discard(element: Element): Element | null {
  const after = element.nextElementSibling;
  for (const area of element.querySelectorAll(".plot")) Plotly.purge(area);
  element.remove();
  return after;
}

export class ReportView {
  /** Set before show(), if the constructions may be moved. */
  onPick?: OnPick;
  private readonly choices = new WeakMap<Element, HTMLSelectElement>();
  private readonly undrawn = new Map<Element, () => Promise<void>>();
  private readonly watcher = new IntersectionObserver((entries) => {
    for (const entry of entries) if (entry.isIntersecting) void this.undrawn.get(entry.target)?.();
  });

  constructor(private readonly root: HTMLElement) {
    addEventListener("beforeprint", () => this.undrawn.forEach((draw) => void draw()));
  }

  /** The markup is the bridge's, which has escaped all text. Settles when the plots in sight are drawn. */
  async show(markup: string): Promise<void> {
    this.undrawn.clear();
    this.watcher.disconnect();
    update(this.root, make("template", { innerHTML: markup }).content);
    for (const element of this.root.querySelectorAll("figure")) this.open(element);
    // The first plot is put on the screen without waiting for the others.
    for (const [i, area] of [...this.undrawn.keys()].filter(isInSight).entries()) {
      if (i === 1) await nextFrame();
      await this.undrawn.get(area)?.();
    }
    for (const area of this.undrawn.keys()) this.watcher.observe(area);
  }

  private open(element: Element): void {
    const { title, menu, chosen } = openFigure(element);
    const area = find(element, ".plot");
    const earlier = this.choices.get(area)?.selectedIndex ?? 0;
    if (earlier < menu.length) menu.selectedIndex = earlier;
    this.choices.set(area, menu);
    const draw = async (): Promise<void> => {
      this.undrawn.delete(area);
      showHandles(await drawPlot(area, chosen(), title), this.onPick);
    };
    menu.onchange = draw;
    this.undrawn.set(area, draw);
  }
}
