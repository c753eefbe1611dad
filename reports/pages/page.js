// Draws each figure of a page from the JSON inside it.
"use strict";

const short = (value, digits = 6) => String(Number(value.toPrecision(digits)));

function scaleOf(scale) {
  const options = {
    type: scale.log ? "logarithmic" : "linear",
    reverse: scale.reversed,
    min: scale.least ?? undefined,
    max: scale.most ?? undefined,
    title: {display: scale.label !== "", text: scale.label},
    ticks: {includeBounds: false, callback: (value) => short(value)},
  };
  if (scale.names.length > 0) {
    Object.assign(options, {min: -0.5, max: scale.names.length - 0.5});
    options.afterBuildTicks = (axis) => { axis.ticks = scale.names.map((_, value) => ({value})); };
    options.ticks = {autoSkip: scale.names.length > 20, callback: (value) => scale.names[value]};
  } else if (scale.log) {
    options.afterBuildTicks = (axis) => {
      const leads = axis.max / axis.min > 50 ? "1" : "125";
      axis.ticks = axis.ticks.filter((tick) => leads.includes(tick.value.toExponential(0)[0]));
    };
  }
  return options;
}

function datasetOf(series) {
  const isLine = series.style !== "points" && series.style !== "marks";
  const isCrowd = series.style === "points" && series.x.length > 60;
  return {
    label: series.name,
    data: series.x.map((x, k) => ({x, y: series.y[k] ?? NaN})),
    showLine: isLine,
    borderColor: series.colour,
    backgroundColor: series.colour + (isCrowd ? "88" : ""),
    borderWidth: series.style === "thick" ? 5 : isLine ? 1.6 : 0,
    borderDash: series.style === "dashed" ? [6, 4] : [],
    pointRadius: isLine ? 0 : series.style === "marks" ? 6.5 : isCrowd ? 2 : 3.5,
    pointStyle: isLine ? "line" : series.style === "marks" ? "rectRot" : "circle",
    clip: isLine ? 0 : 7,
  };
}

function drawChart(box, figure) {
  if (figure.square) box.style.height = "36rem";
  if (figure.y.names.length > 0) box.style.height = `${6 + 1.7 * figure.y.names.length}rem`;
  const named = (scale, value) => scale.names[Math.round(value)] ?? short(value, 5);
  // Chart.js has no equal scales, so the longer side of the plot is widened to fit.
  const square = {id: "square", afterLayout({scales: {x, y}}) {
    const perPixel = Math.max((figure.x.most - figure.x.least) / x.width, (figure.y.most - figure.y.least) / y.height);
    for (const [axis, scale, pixels] of [[x, figure.x, x.width], [y, figure.y, y.height]]) {
      axis.max = scale.least + perPixel * pixels;
      axis.configure();
    }
  }};
  new Chart(box.appendChild(document.createElement("canvas")), {
    type: "scatter",
    data: {datasets: figure.series.map(datasetOf)},
    plugins: figure.square ? [square] : [],
    options: {
      animation: false,
      maintainAspectRatio: false,
      scales: {x: scaleOf(figure.x), y: scaleOf(figure.y)},
      plugins: {
        legend: {labels: {usePointStyle: true, boxHeight: 7, filter: (item) => item.text !== ""}},
        tooltip: {callbacks: {label: ({dataset, parsed}) =>
          `${dataset.label} ${named(figure.x, parsed.x)}, ${named(figure.y, parsed.y)}`}},
      },
    },
  });
}

const graphs = [];
let isZooming = false;

function drawTraces(box, traces) {
  // dygraphs takes labels as markup, and needs them to differ.
  const asText = (text) => Object.assign(document.createElement("i"), {textContent: text}).innerHTML;
  const width = traces.curves.some((curve) => curve.dashed) ? 3 : 1;  // A curve must show under its overlay.
  const graph = new Dygraph(box, traces.time.map((time, k) => [time, ...traces.curves.map((curve) => curve.values[k] ?? NaN)]), {
    labels: ["time", ...traces.curves.map((_, k) => `curve ${k}`)],
    colors: traces.curves.map((curve) => curve.colour),
    series: Object.fromEntries(traces.curves.map((curve, k) => [`curve ${k}`, curve.dashed ? {strokePattern: [4, 3]} : {strokeWidth: width}])),
    xlabel: "Time (ms)",
    ylabel: asText(traces.label),
    legend: "always",
    legendFormatter: ({x, series}) => (x == null ? "" : `${short(x, 10)} ms `) + series.map((each, k) =>
      `<b style="color:${each.color}">${asText(traces.curves[k].name)}</b> ${each.y == null ? "" : short(each.y, 5)}`).join(" "),
    gridLineColor: "#ccc",
    axes: {x: {axisLabelFormatter: (value) => short(value, 10), pixelsPerLabel: 90}, y: {axisLabelFormatter: (value) => short(value), axisLabelWidth: 62}},
    underlayCallback(context, area, drawn) {
      context.font = "13px system-ui, sans-serif";
      traces.marks.forEach(([name, time], k) => {
        const x = drawn.toDomXCoord(time);
        context.fillStyle = "#555";
        context.fillRect(x - 0.5, area.y, 1, area.h);
        context.fillText(name, x + 8, area.y + 13 + 15 * k);
      });
    },
    drawCallback(drawn, isFirst) {
      if (isFirst || isZooming) return;
      isZooming = true;
      for (const other of graphs) {
        if (other.graph !== drawn && other.group === traces.group) other.graph.updateOptions({dateWindow: drawn.xAxisRange()});
      }
      isZooming = false;
    },
  });
  graphs.push({graph, box, group: traces.group});
}

for (const figure of document.querySelectorAll("figure.chart, figure.traces")) {
  const draw = figure.className === "chart" ? drawChart : drawTraces;
  draw(figure.querySelector("div"), JSON.parse(figure.querySelector("script").textContent));
}
