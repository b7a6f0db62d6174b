"use strict";
const MOST_LINES = 10;
const MOST_DAYS_IN_DETAIL = 45;
const COLOURS = ["#1769aa", "#e07b00", "#2e8b47", "#c62f3e", "#7d55b0", "#8a5a14", "#d160a8", "#0d9aa8", "#8f9412", "#15202b"];
const DATE_FORMATS = [
  { dtickrange: [null, 59e3], value: "%H:%M:%S" },
  { dtickrange: [59e3, 86e6], value: "%H:%M<br>%e %b" },
  { dtickrange: [86e6, null], value: "%e %b" },
];
const { time, charts } = JSON.parse(document.getElementById("data").textContent);
const filter = document.getElementById("filter");
const zones = new Set([...document.getElementById("zones").options].map((option) => option.value));
let range = null;

// Plotly reads tags in a label, and %{...} in a template.
const plain = (text) => text.replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const numbers = (base64) => new Float32Array(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)).buffer);

function chosen(lines) {
  const text = filter.value;
  const has = (name) => name.toLowerCase().includes(text.trim().toLowerCase());
  const matches = (line) => (zones.has(text) ? line.zones.includes(text) : has(line.label) || line.zones.some(has));
  if (lines.some((line) => line.zones.length)) return lines.filter((line) => !line.zones.length || matches(line));
  return lines.some(matches) ? lines.filter(matches) : lines;
}

// The points in view, as groups of positions: one group a day if there are too many to tell apart.
function groupsInView() {
  const asNumber = (end) => (time.type === "date" ? Date.parse(end.includes(" ") ? `${end.replace(" ", "T")}Z` : end) : end);
  const [from, to] = range ? range.map(asNumber) : [-Infinity, Infinity];
  const x = time.values;
  const inView = [...x.keys()].filter((i) => !(x[i + 1] < from || x[i - 1] > to));
  const day = (i) => Math.floor(x[i] / (time.type === "date" ? 864e5 : 1));
  const isDaily = day(inView.at(-1)) - day(inView[0]) > MOST_DAYS_IN_DETAIL;
  const groups = [];
  for (const i of inView) {
    if (isDaily && i > inView[0] && day(i) === day(i - 1)) groups.at(-1).push(i);
    else groups.push([i]);
  }
  return groups;
}

function trace(line, colour, groups) {
  const means = (values) => groups.map((group) => group.reduce((sum, i) => sum + values[i], 0) / group.length);
  return {
    x: means(time.values),
    y: means(numbers(line.values)),
    name: plain(line.label),
    mode: time.values.length > 1 ? "lines" : "markers",
    line: { width: 1.3, color: colour },
  };
}

function colourOf(line, position) {
  if (line.variable === "weather.T" || line.variable === "weather.RH") return "#b4bec7";
  const keepsItsColour = line.zones.length === 1 && zones.size <= COLOURS.length;
  return COLOURS[keepsItsColour ? [...zones].indexOf(line.zones[0]) : position];
}

function draw(chart) {
  const lines = chosen(chart.lines);
  const groups = groupsInView();
  const remarks = [
    groups.some((group) => group.length > 1) && "daily means",
    lines.length > MOST_LINES && `the first ${MOST_LINES} of ${lines.length}: type a name for others`,
  ];
  chart.remark.textContent = remarks.filter(Boolean).join("; ");
  const traces = lines.slice(0, MOST_LINES).map((line, i) => trace(line, colourOf(line, i), groups));
  const xaxis = { type: time.type, title: { text: time.title }, range: range?.slice(), autorange: !range };
  if (time.type === "date") Object.assign(xaxis, { tickformatstops: DATE_FORMATS, hoverformat: "%e %b %H:%M:%S" });
  const layout = {
    xaxis,
    yaxis: { title: { text: chart.unit }, hoverformat: ".4~g", exponentformat: "e", fixedrange: true },
    margin: { l: 64, r: 190, t: 24, b: 44 },
    showlegend: true,
    hovermode: "x unified",
    hoverlabel: { namelength: -1 },
    font: { family: "system-ui, sans-serif" },
  };
  const buttons = [["toImage", "zoom2d", "pan2d", "autoScale2d"]];
  const isNew = !chart.element.on;
  Plotly.react(chart.element, traces, layout, { responsive: true, displaylogo: false, modeBarButtons: buttons, doubleClick: "autosize" });
  if (isNew) chart.element.on("plotly_relayout", followZoom);
  chart.isStale = false;
}

function followZoom(change) {
  if (change["xaxis.autorange"]) range = null;
  else if ("xaxis.range[0]" in change) range = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
  else return;
  redraw();
}

// A chart is drawn only once it is in view, which keeps a year of hours quick.
function redraw() {
  for (const chart of charts) {
    chart.isStale = true;
    if (chart.isInView) draw(chart);
  }
}

for (const chart of charts) {
  const heading = Object.assign(document.createElement("h3"), { textContent: chart.title });
  chart.remark = heading.appendChild(document.createElement("small"));
  chart.element = Object.assign(document.createElement("div"), { className: "chart" });
  chart.isStale = true;
  document.getElementById("plots").append(heading, chart.element);
  const onScroll = (entries) => {
    chart.isInView = entries.at(-1).isIntersecting;
    if (chart.isInView && chart.isStale) draw(chart);
  };
  new IntersectionObserver(onScroll, { rootMargin: "300px" }).observe(chart.element);
}
addEventListener("beforeprint", () => charts.filter((chart) => chart.isStale).forEach(draw));

function choose(text) {
  filter.value = text;
  redraw();
}
filter.addEventListener("input", redraw);
filter.form.addEventListener("reset", () => choose(""));
filter.form.addEventListener("submit", (event) => event.preventDefault());
document.addEventListener("click", (event) => {
  const zone = event.target.closest("[data-zone]");
  if (!zone) return;
  choose(zone.dataset.zone);
  document.getElementById("plots").scrollIntoView();
});

for (const heading of document.querySelectorAll("#rooms thead th")) {
  let sign = heading.cellIndex ? 1 : -1;
  heading.addEventListener("click", () => {
    const body = document.querySelector("#rooms tbody");
    const text = (row) => row.cells[heading.cellIndex].textContent;
    const byName = (a, b) => text(a).localeCompare(text(b), "en", { numeric: true });
    const byNumber = (a, b) => (Number(text(a)) || 0) - (Number(text(b)) || 0);
    sign = -sign;
    body.append(...[...body.rows].sort((a, b) => sign * (heading.cellIndex ? byNumber : byName)(a, b)));
  });
}

const frame = document.querySelector("#network .scrolls");
if (frame) document.getElementById("fit").checked = frame.scrollWidth < 1.4 * frame.clientWidth;
