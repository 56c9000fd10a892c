// Draws each <figure> from the JSON inside it, whose form is that of Plot in page.hpp.
"use strict";

// Okabe and Ito's colours, which readers with any colour vision can tell apart, and stops along viridis.
const distinctColours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const scaleStops = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [217, 190, 20]];

function scaleColour(fraction) {
  const place = fraction * (scaleStops.length - 1);
  const stop = Math.min(Math.floor(place), scaleStops.length - 2);
  const mix = scaleStops[stop].map((from, i) => Math.round(from + (place - stop) * (scaleStops[stop + 1][i] - from)));
  return `rgb(${mix})`;
}

// Plotly reads a subset of HTML, and "%{...}" in a hover template. Only our own subscripts may pass.
function label(text) {
  return text.replace(/[&<>%]/g, (c) => `&#${c.charCodeAt(0)};`).replace(/_\{([^}]*)\}/g, "<sub>$1</sub>");
}

// Ticks at 1, 2 and 5 on a short logarithmic axis and at the powers of ten on a long one, written out in full.
function logTicks(values) {
  const logs = values.filter((value) => value > 0).map(Math.log10);
  const span = logs.reduce((a, b) => Math.max(a, b), -Infinity) - logs.reduce((a, b) => Math.min(a, b), Infinity);
  return {
    minor: { dtick: "D1", showgrid: span < 9, gridcolor: "#eef1f4" },
    tickformat: logs.some((log) => log < -5) ? "~e" : "~g",
    minorloglabels: "complete",
    ...(span > 0.8 ? { dtick: span > 2.5 ? Math.ceil(span / 9) : "D2" } : {}),
  };
}

function axisLayout(axis, values) {
  const layout = {
    title: { text: label(axis.label), standoff: 8 },
    type: axis.logarithmic ? "log" : "linear",
    autorange: axis.downward ? "reversed" : true,
    rangemode: axis.fromZero ? "tozero" : "normal",
    exponentformat: "power",
    minexponent: 4,
    showline: true,
    mirror: true,
    linecolor: "#444",
    ticks: "outside",
    gridcolor: "#dde2e8",
    zerolinecolor: "#aab2bd",
    automargin: true,
    ...(axis.logarithmic ? logTicks(values) : {}),
  };
  if (axis.limit !== null) {
    const least = values.reduce((a, b) => Math.min(a, b), 0);
    const range = [Math.max(1.05 * least, -axis.limit), axis.limit];
    Object.assign(layout, { autorange: false, range: axis.downward ? range.reverse() : range });
  }
  return layout;
}

function trace(plot, series, index) {
  const faint = series.style.startsWith("faint");
  const ownColour = plot.ordered && plot.series.length > 1
    ? scaleColour(index / (plot.series.length - 1))
    : distinctColours[index % distinctColours.length];
  const colour = faint ? "#6b7685" : ownColour;
  return {
    type: "scatter",
    name: label(series.name),
    x: series.x,
    y: series.y,
    mode: /points/i.test(series.style) ? (/line/i.test(series.style) ? "lines+markers" : "markers") : "lines",
    line: { color: colour, width: faint ? 1 : 2, dash: series.style === "dashed" ? "dash" : "solid" },
    marker: { color: colour, size: faint ? 5 : series.x.length === 1 ? 11 : 7 },
    hovertemplate: `${label(plot.x.label)}: %{x:.4~g}<br>${label(plot.y.label)}: %{y:.4~g}<extra>%{fullData.name}</extra>`,
  };
}

function contours(plot) {
  const { label: name, x, y, values } = plot.surface;
  return {
    type: "contour",
    x,
    y,
    z: y.map((_, row) => values.slice(row * x.length, (row + 1) * x.length)),
    colorscale: "Viridis",
    line: { width: 0.5, smoothing: 0 },
    colorbar: { title: { text: label(name), side: "right" }, thickness: 14 },
    hovertemplate: `${label(plot.x.label)}: %{x:.4~g}<br>${label(plot.y.label)}: %{y:.4~g}<br>${label(name)}: %{z:.4~g}<extra></extra>`,
  };
}

function bandShape(band) {
  return {
    type: "rect", layer: "above", xref: "paper", x0: 0, x1: 1, y0: band.low, y1: band.high,
    fillcolor: "rgba(0, 158, 115, 0.14)", line: { width: 0 },
    label: { text: label(band.label), textposition: "top right", font: { color: "#00694c", size: 12 } },
  };
}

function draw(area, plot, title) {
  const layout = {
    xaxis: axisLayout(plot.x, plot.series.flatMap((series) => series.x)),
    yaxis: axisLayout(plot.y, plot.series.flatMap((series) => series.y)),
    shapes: plot.band ? [bandShape(plot.band)] : [],
    showlegend: plot.series.length > 1,
    legend: plot.series.map((series) => `    ${series.name}`).join("").length > 48 || plot.series.length > 3 ? {}
      : { orientation: "h", x: 0, y: 1, yanchor: "bottom", bgcolor: "rgba(0, 0, 0, 0)" },
    hovermode: "closest",
    margin: { l: 60, r: 15, t: 32, b: 50 },
    font: { family: "Helvetica, Arial, sans-serif", size: 13, color: "#1d2430" },
  };
  // The buttons are listed, so that none that sends data anywhere can appear.
  const config = {
    responsive: true,
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "autoScale2d", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: title.toLowerCase().replace(/[^a-z0-9]+/g, "-") },
  };
  const traces = plot.surface ? [contours(plot)] : plot.series.map((series, index) => trace(plot, series, index));
  Plotly.newPlot(area, traces, layout, config);
}

for (const figure of document.querySelectorAll("figure")) {
  const plots = JSON.parse(figure.querySelector("script").textContent);
  const title = figure.querySelector("h3").textContent;
  const show = (index) => draw(figure.querySelector(".plot"), plots[index], title);
  if (plots.length > 1) {
    const menu = document.createElement("select");
    menu.setAttribute("aria-label", title);
    menu.append(...plots.map((plot) => new Option(plot.name)));
    menu.addEventListener("change", () => show(menu.selectedIndex));
    figure.querySelector("header").append(menu);
  }
  show(0);
}
