// What report/page/plotly.cpp writes, and what is used of Plotly.

interface PlotAxis {
  type: "linear" | "log";
  title: { text: string };
  dtick?: number | string;
  /** Once it is drawn. On a logarithmic axis these are logarithms. */
  range?: [number, number];
}

/** See Handle in report/page/figure.hpp. */
interface Handle {
  name: string;
  label: string;
  x: number[];
  unit: string;
  power: number;
}

interface Plot {
  name: string;
  data: object[];
  layout: { xaxis: PlotAxis; yaxis: PlotAxis; meta?: { handles: Handle[] } };
}

interface Figure {
  title: string;
  menu: HTMLSelectElement;
  chosen: () => Plot;
}

interface DrawnPlot extends HTMLElement {
  layout: Plot["layout"];
  on(event: "plotly_afterplot", listener: () => void): void;
  removeAllListeners(event: "plotly_afterplot"): void;
}

declare const Plotly: {
  react(area: Element, data: object[], layout: object, config: object): Promise<DrawnPlot>;
  purge(area: Element): void;
};

declare module "*.toml" {
  const text: string;
  export default text;
}
