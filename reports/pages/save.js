// Gives each figure two buttons, which save it as it is shown: as SVG, or as PNG at three times the
// screen's resolution. The picture is drawn anew from the figure's data, so the SVG has vectors and text.
"use strict";

const element = (name, attributes, content = "") =>
  `<${name}${Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`).join("")}>${content}</${name}>`;
const rounded = (value) => Number(value.toFixed(2));

function lettering(x, y, words, attributes = {}) {
  const safe = String(words).replace(/[<>&]/g, (letter) => `&#${letter.charCodeAt(0)};`).replace(/[\x00-\x1f]/g, " ");
  return element("text", {x: rounded(x), y: rounded(y), "text-anchor": "middle", "dominant-baseline": "central", ...attributes}, safe);
}

const measure = document.createElement("canvas").getContext("2d");
measure.font = "13px sans-serif";
const widthOf = (words) => measure.measureText(words).width;

function picture(width, height, content) {
  const size = {width: Math.ceil(width), height: Math.ceil(height)};
  const attributes = {xmlns: "http://www.w3.org/2000/svg", ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": "sans-serif", "font-size": 13};
  return {...size, svg: element("svg", attributes, element("rect", {...size, fill: "#fff"}) + content)};
}

// A series has `points` whose two coordinates run from 0 to 1 across the frame, and either a `dash` or a `radius`.
function seriesPicture(series, place) {
  const points = series.points.map(([x, y]) => (Number.isFinite(x + y) ? place(x, y) : null));
  if (series.radius) {
    return element("g", {fill: series.colour}, points.filter(Boolean).map(([cx, cy]) => element("circle", {cx, cy, r: series.radius})).join(""));
  }
  const d = points.map((point, k) => (point ? `${points[k - 1] ? "L" : "M"}${point}` : "")).join("");
  return element("path", {d, fill: "none", stroke: series.colour, "stroke-width": series.width, "stroke-dasharray": series.dash});
}

// An axis has a `label`, and `ticks` as pairs of a place from 0 to 1 and a text.
function plotPicture({width, height, x, y, series, marks = []}) {
  const left = 34 + Math.max(0, ...y.ticks.map(([, words]) => widthOf(words)));
  let legend = "";
  let [legendX, top] = [left, 12];
  for (const each of series.filter(({name}) => name !== "")) {
    if (legendX > left && legendX + 30 + widthOf(each.name) > left + width) [legendX, top] = [left, top + 18];
    legend += seriesPicture({...each, points: each.radius ? [[12, 0]] : [[0, 0], [24, 0]]}, (along) => [rounded(legendX + along), top]);
    legend += lettering(legendX + 30, top, each.name, {"text-anchor": "start"});
    legendX += 46 + widthOf(each.name);
  }
  top += 14;
  const place = (along, up) => [rounded(left + along * width), rounded(top + (1 - up) * height)];
  const line = (from, to, stroke) => element("path", {d: `M${place(...from)}L${place(...to)}`, stroke});
  const isShown = ([at]) => at > -1e-6 && at < 1 + 1e-6;
  const widest = Math.max(0, ...x.ticks.map(([, words]) => widthOf(words)));
  const isTurned = widest * x.ticks.length > width;
  const bottom = top + height + (isTurned ? widest + 12 : 22);
  const xTicks = x.ticks.filter(isShown).map(([at, words]) => {
    const [tickX, tickY] = [place(at, 0)[0], top + height + (isTurned ? 6 : 12)];
    const turned = isTurned ? {"text-anchor": "end", transform: `rotate(-90 ${tickX} ${tickY})`} : {};
    return line([at, 0], [at, 1], "#ddd") + lettering(tickX, tickY, words, turned);
  });
  const yTicks = y.ticks.filter(isShown).map(([at, words]) =>
    line([0, at], [1, at], "#ddd") + lettering(left - 6, place(0, at)[1], words, {"text-anchor": "end"}));
  const frame = {x: rounded(left), y: top, width: rounded(width), height: rounded(height)};
  const drawn = series.map((each) => (each.radius
    ? seriesPicture({...each, points: each.points.filter(([along, up]) => isShown([along]) && isShown([up]))}, place)
    : element("g", {"clip-path": "url(#frame)"}, seriesPicture(each, place))));
  const marked = marks.filter(isShown).map(([at, words], k) =>
    line([at, 0], [at, 1], "#555") + lettering(place(at, 1)[0] + 6, top + 10 + 15 * k, words, {"text-anchor": "start", fill: "#555"}));
  return picture(left + width + 24, bottom + 26, [
    element("clipPath", {id: "frame"}, element("rect", frame)), legend, ...xTicks, ...yTicks, ...drawn, ...marked,
    element("rect", {...frame, fill: "none", stroke: "#000"}),
    lettering(left + width / 2, bottom + 12, x.label),
    lettering(12, top + height / 2, y.label, {transform: `rotate(-90 12 ${rounded(top + height / 2)})`}),
  ].join(""));
}

function chartPicture(figure, data) {
  const {scales, chartArea: area} = Chart.getChart(figure.querySelector("canvas"));
  const along = (value) => (scales.x.getPixelForValue(value) - area.left) / (area.right - area.left);
  const up = (value) => (area.bottom - scales.y.getPixelForValue(value)) / (area.bottom - area.top);
  const axis = (name, at) => ({label: data[name].label, ticks: scales[name].ticks.map((tick) => [at(tick.value), tick.label ?? ""])});
  const series = data.series.map((each) => {
    const style = datasetOf(each);
    return {name: each.name, colour: each.colour, radius: style.pointRadius, width: style.borderWidth, dash: style.borderDash.join(" ") || "none",
      points: each.x.map((x, k) => [along(x), each.y[k] === null ? NaN : up(each.y[k])])};
  });
  return plotPicture({width: area.right - area.left, height: area.bottom - area.top, x: axis("x", along), y: axis("y", up), series});
}

function evenTicks([least, most]) {
  const power = 10 ** Math.floor(Math.log10((most - least) / 7));
  const step = power * [1, 2, 5, 10].find((lead) => (most - least) / (lead * power) < 8);
  const ticks = [];
  for (let k = Math.ceil(least / step); k * step <= most; ++k) ticks.push([(k * step - least) / (most - least), short(k * step, 10)]);
  return ticks;
}

function tracesPicture(figure, data) {
  const {graph} = graphs.find(({box}) => box.parentNode === figure);
  const [xRange, yRange] = [graph.xAxisRange(), graph.yAxisRange()];
  const share = ([least, most], value) => (value - least) / (most - least);
  const shown = [...data.time.keys()].filter((k) => (data.time[k + 1] ?? Infinity) >= xRange[0] && (data.time[k - 1] ?? -Infinity) <= xRange[1]);
  const series = data.curves.map((curve) => ({name: curve.name, colour: curve.colour, width: 1.2, dash: curve.dashed ? "4 3" : "none",
    points: shown.map((k) => [share(xRange, data.time[k]), share(yRange, curve.values[k] ?? NaN)])}));
  return plotPicture({width: 640, height: 240, series, marks: data.marks.map(([name, time]) => [share(xRange, time), name]),
    x: {label: "Time (ms)", ticks: evenTicks(xRange)}, y: {label: data.label, ticks: evenTicks(yRange)}});
}

// A heat map is a table, so its cells are copied from where the browser has put them.
function heatPicture(figure) {
  const table = figure.querySelector("table");
  const whole = table.getBoundingClientRect();
  const cells = [...table.querySelectorAll("th, td")].map((cell) => {
    const {left, top, width, height} = cell.getBoundingClientRect();
    const [x, y] = [left - whole.left, top - whole.top];
    const lines = [];
    for (const paragraph of cell.innerText.split("\n")) {
      lines.push("");
      for (const word of paragraph.split(" ")) {
        if (lines.at(-1) !== "" && widthOf(`${lines.at(-1)} ${word}`) > width - 4) lines.push("");
        lines.push(`${lines.pop()} ${word}`.trim());
      }
    }
    const heat = 0.8 * Number(cell.style.getPropertyValue("--heat"));
    return element("rect", {x: rounded(x), y: rounded(y), width: rounded(width), height: rounded(height), fill: "#d55e00", "fill-opacity": rounded(heat), stroke: "#fff"}) +
      lines.map((words, k) => lettering(x + width / 2, y + height / 2 + 15 * (k - (lines.length - 1) / 2), words)).join("");
  });
  const caption = figure.querySelector("figcaption").innerText;
  return picture(Math.max(whole.width, widthOf(caption) + 8), whole.height + 22,
    cells.join("") + lettering(4, whole.height + 11, caption, {"text-anchor": "start"}));
}

function pictureOf(figure) {
  if (figure.className === "heat") return heatPicture(figure);
  const data = JSON.parse(figure.querySelector("script").textContent);
  return (figure.className === "chart" ? chartPicture : tracesPicture)(figure, data);
}

async function save(figure, format) {
  const {svg, width, height} = pictureOf(figure);
  let file = new Blob([svg], {type: "image/svg+xml"});
  if (format === "png") {
    const image = Object.assign(new Image(), {src: `data:image/svg+xml,${encodeURIComponent(svg)}`});
    await image.decode();
    const canvas = Object.assign(document.createElement("canvas"), {width: 3 * width, height: 3 * height});
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    file = await new Promise((done) => canvas.toBlob(done));
  }
  const name = figure.querySelector("figcaption").textContent.split("\n")[0].replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  const link = Object.assign(document.createElement("a"), {href: URL.createObjectURL(file), download: `${name || "figure"}.${format}`});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

for (const figure of document.querySelectorAll("figure")) {
  const buttons = Object.assign(document.createElement("span"), {className: "save"});
  for (const format of ["svg", "png"]) {
    buttons.append(Object.assign(document.createElement("button"), {textContent: `Save ${format.toUpperCase()}`, onclick: () => save(figure, format)}));
  }
  figure.append(buttons);
}
