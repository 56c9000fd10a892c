// Draws each <figure> from the JSON inside it, which is a list of what to_plotly() in plotly.cpp gives. The page of web/
// uses these functions too.
"use strict";

/**
 * Older versions of Plotly refuse these keys, and so they are not in the data, which Python also hands out.
 * @param {PlotAxis} axis
 */
function withMinorTicks(axis) {
  if (axis.type !== "log") return axis;
  const minor = { dtick: "D1", showgrid: !(Number(axis.dtick) > 1), gridcolor: "#eef1f4" };
  return { ...axis, minor, minorloglabels: "complete" };
}

/**
 * Redrawing an area keeps its zoom, as long as it shows the same thing.
 * @param {Element} area
 * @param {Plot} plot
 * @param {string} title
 */
function drawPlot(area, plot, title) {
  const { data, layout } = structuredClone(plot);
  // The buttons are listed, so that none that sends data anywhere can appear.
  const config = {
    responsive: true,
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "autoScale2d", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: title.toLowerCase().replace(/[^a-z0-9]+/g, "-") },
  };
  const uirevision = JSON.stringify([plot.name, layout.xaxis.title, layout.yaxis.title]);
  const axes = { xaxis: withMinorTicks(layout.xaxis), yaxis: withMinorTicks(layout.yaxis) };
  return Plotly.react(area, data, { ...layout, ...axes, uirevision }, config);
}

/**
 * Gives a figure of several plots its menu.
 * @param {Element} figure
 * @returns {Figure}
 */
function openFigure(figure) {
  /** @type {Plot[]} */
  const plots = JSON.parse(figure.querySelector("script")?.textContent ?? "[]");
  const title = figure.querySelector("h3")?.textContent ?? "";
  const menu = document.createElement("select");
  menu.setAttribute("aria-label", title);
  menu.append(...plots.map((plot) => new Option(plot.name)));
  if (plots.length > 1) figure.querySelector("header")?.append(menu);
  return { title, menu, chosen: () => plots[menu.selectedIndex] };
}

for (const figure of document.querySelectorAll("figure")) {
  const { title, menu, chosen } = openFigure(figure);
  const area = figure.querySelector(".plot");
  const show = () => area && drawPlot(area, chosen(), title);
  menu.addEventListener("change", show);
  // A plot that is drawn while it is folded away has no width.
  figure.closest("details")?.addEventListener("toggle", show);
  show();
}
