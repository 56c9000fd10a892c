// Shows a report in the page. A new one takes over the plots of the last, and draws only those that are in sight.
import { find, make } from "./dom";
import { type OnPick, showHandles } from "./handles";

function isInSight(element: Element): boolean {
  const { top, bottom, width } = element.getBoundingClientRect();
  return width > 0 && bottom > 0 && top < innerHeight;
}

export class ReportView {
  /** Set before show(), if the constructions may be moved. */
  onPick?: OnPick;
  private figures = new Map<string, { area: HTMLElement; figure: Figure }>();
  private readonly undrawn = new Map<Element, () => Promise<void>>();
  private readonly watcher = new IntersectionObserver((entries) => {
    for (const entry of entries) if (entry.isIntersecting) void this.undrawn.get(entry.target)?.();
  });

  constructor(private readonly root: HTMLElement) {
    addEventListener("beforeprint", () => this.undrawn.forEach((draw) => void draw()));
  }

  /** The markup is the bridge's, which has escaped all text. Settles when the plots in sight are drawn. */
  async show(markup: string): Promise<void> {
    const { content } = make("template", { innerHTML: markup });
    const unfolded = [...this.root.querySelectorAll("details[open] > summary")].map((title) => title.textContent);
    for (const details of content.querySelectorAll("details"))
      details.open ||= unfolded.includes(find(details, "summary").textContent);
    const focused = this.root.contains(document.activeElement) ? document.activeElement : null;

    const earlier = this.figures;
    this.figures = new Map();
    this.undrawn.clear();
    this.watcher.disconnect();
    for (const element of content.querySelectorAll("figure")) this.adopt(element, earlier);
    for (const { area } of earlier.values()) Plotly.purge(area);
    this.root.replaceChildren(content);
    if (focused instanceof HTMLElement && focused.isConnected) focused.focus({ preventScroll: true });

    const inSight = [...this.undrawn].filter(([area]) => isInSight(area));
    await Promise.all(inSight.map(([, draw]) => draw()));
    for (const area of this.undrawn.keys()) this.watcher.observe(area);
  }

  private adopt(element: Element, earlier: ReportView["figures"]): void {
    const figure = openFigure(element);
    let key = figure.title;
    while (this.figures.has(key)) key += "'";
    let area = find(element, ".plot");
    const old = earlier.get(key);
    if (old) {
      earlier.delete(key);
      area.replaceWith(old.area);
      area = old.area;
      figure.menu.selectedIndex = old.figure.menu.selectedIndex < figure.menu.length ? old.figure.menu.selectedIndex : 0;
    }
    this.figures.set(key, { area, figure });
    const draw = async (): Promise<void> => {
      this.undrawn.delete(area);
      showHandles(await drawPlot(area, figure.chosen(), figure.title), this.onPick);
    };
    figure.menu.onchange = draw;
    this.undrawn.set(area, draw);
  }
}
