// Lines over a plot that move its constructions, by pointer or by the arrow keys.
import { find, make } from "./dom";

/** Takes the name of a --pick, and all of it. */
export type OnPick = (name: string, pick: string) => void;

function pickOf({ name, x, unit, power }: Handle): string {
  const values = [...x].sort((a, b) => a - b).map((at) => `${Number((at ** power).toPrecision(5))} ${unit}`);
  return `${name}=${values.join("..")}`;
}

/** Between a value of x and its place across the plot, from 0 to 1. */
function scaleOf(area: DrawnPlot): { place: (x: number) => number; value: (place: number) => number } {
  const { type, range: [low, high] = [0, 1] } = area.layout.xaxis;
  return {
    place: (x) => ((type === "log" ? Math.log10(x) : x) - low) / (high - low),
    value: (place) => {
      const at = low + Math.min(Math.max(place, 0), 1) * (high - low);
      return type === "log" ? 10 ** at : Math.max(at, 0);
    },
  };
}

function slider(area: DrawnPlot, handle: Handle, end: number, onPick: OnPick): { line: HTMLElement; put: () => void } {
  const name = handle.label + (handle.x.length > 1 ? [": from", ": to"][end] : "");
  const line = make("div", { className: "handle", tabIndex: 0, role: "slider", ariaLabel: name }, make("span", {}, name));
  const put = (): void => {
    const frame = find(area, ".nsewdrag").getBoundingClientRect();
    const whole = area.getBoundingClientRect();
    const place = Math.min(Math.max(scaleOf(area).place(handle.x[end]), 0), 1);
    line.style.left = `${frame.left - whole.left + place * frame.width}px`;
    line.style.top = `${frame.top - whole.top}px`;
    line.style.height = `${frame.height}px`;
    line.ariaValueNow = (100 * place).toFixed(1);
    line.ariaValueText = pickOf({ ...handle, x: [handle.x[end]] });
  };
  let moved = false;
  const move = (place: number): void => {
    handle.x[end] = scaleOf(area).value(place);
    moved = true;
    put();
  };
  const release = (): void => {
    if (moved) onPick(handle.name, pickOf(handle));
    moved = false;
  };
  line.onpointerdown = (event) => line.setPointerCapture(event.pointerId);
  line.onpointermove = (event) => {
    const frame = find(area, ".nsewdrag").getBoundingClientRect();
    if (line.hasPointerCapture(event.pointerId)) move((event.clientX - frame.left) / frame.width);
  };
  line.onkeydown = (event) => {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    move(Number(line.ariaValueNow) / 100 + (event.key === "ArrowLeft" ? -1 : 1) * (event.shiftKey ? 0.05 : 0.01));
  };
  line.onpointerup = line.onkeyup = release;
  return { line, put };
}

/** Replaces those that the plot has. The one that had the focus keeps it. */
export function showHandles(area: DrawnPlot, onPick: OnPick | undefined): void {
  const focused = area.contains(document.activeElement) ? document.activeElement?.ariaLabel : undefined;
  for (const old of area.querySelectorAll(".handle")) old.remove();
  area.removeAllListeners("plotly_afterplot");
  if (!onPick) return;
  for (const handle of area.layout.meta?.handles ?? []) {
    handle.x.forEach((_, end) => {
      const { line, put } = slider(area, handle, end, onPick);
      area.append(line);
      area.on("plotly_afterplot", put);
      put();
      if (line.ariaLabel === focused) line.focus({ preventScroll: true });
    });
  }
}
