// Draws each <figure> from the JSON inside it, which is a list of what to_plotly() in plotly.hpp gives.
"use strict";

// Older versions of Plotly refuse these keys, and so they are not in the data, which Python also hands out.
function withMinorTicks(axis) {
  if (axis.type !== "log") return axis;
  return { ...axis, minor: { dtick: "D1", showgrid: !(axis.dtick > 1), gridcolor: "#eef1f4" }, minorloglabels: "complete" };
}

function draw(area, plot, title) {
  const { data, layout } = structuredClone(plot);
  // The buttons are listed, so that none that sends data anywhere can appear.
  const config = {
    responsive: true,
    displaylogo: false,
    showSendToCloud: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "autoScale2d", "resetScale2d"]],
    toImageButtonOptions: { format: "svg", filename: title.toLowerCase().replace(/[^a-z0-9]+/g, "-") },
  };
  Plotly.newPlot(area, data, { ...layout, xaxis: withMinorTicks(layout.xaxis), yaxis: withMinorTicks(layout.yaxis) }, config);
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
