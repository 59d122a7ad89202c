// Building elements and wording numbers. Text is only ever appended as text, never as markup.

const byId = (id) => document.getElementById(id);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const most = (items, value) => items.reduce((best, item) => Math.max(best, value(item)), 0);

function assign(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "colour") element.style.setProperty("--colour", value);
    else if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  assign(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  assign(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function fill(id, ...children) {
  byId(id).replaceChildren();
  byId(id).hidden = false;
  return assign(byId(id), {}, children);
}

/** A heading that starts with "#" marks a column of numbers. A row is [attributes, ...cells]. */
function table(headings, rows) {
  const kind = (column) => ({ class: headings[column].startsWith("#") ? "number" : "" });
  const head = headings.map((heading, column) => html("th", kind(column), heading.replace("#", "")));
  const body = rows.map(([attributes, ...cells]) =>
    html("tr", attributes, cells.map((cell, column) => html("td", kind(column), cell))),
  );
  return html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, body));
}

/** The attributes of something that shows the plan of this index when it is clicked. */
function choosing(index, choose, classes = "") {
  return {
    class: `choice ${classes}`,
    "data-plan": index,
    tabindex: 0,
    onclick: () => choose(index),
    onkeydown: (event) => event.key === "Enter" && choose(index),
  };
}

function meter(share, possible = 0) {
  const bar = (part, name) => html("i", { class: name, style: `width: ${100 * (part || 0)}%` });
  return html("div", { class: "meter" }, bar(possible, "possible"), bar(share, ""));
}

function chip(type, text = type.name) {
  const swatch = html("i", { class: `swatch ${type.isAerial ? "aerial" : ""}`, colour: type.colour });
  return html("span", { class: "chip" }, swatch, text);
}

const fleetChips = (fleet) =>
  fleet.length ? fleet.map(({ type, count }) => chip(type, `${count} × ${type.name}`)) : "no robots";

/** Give an element a tooltip. Its first line is bold. */
function explained(element, lines) {
  const tip = byId("tip");
  return assign(element, {
    onpointermove(event) {
      fill("tip", lines().filter(Boolean).join("\n"));
      tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
      tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
    },
    onpointerleave: () => (tip.hidden = true),
  });
}

function figure(value) {
  const digits = Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return value.toLocaleString("en", digits);
}

/** Rounded down, so that 100% means all. */
const percent = (share) => `${Math.floor(100 * (share || 0) + 1e-7)}%`;
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

function duration(seconds) {
  if (seconds < 600) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10, 20].find((digit) => digit * decade >= least);
}

function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function describeTask(task, ...more) {
  return [
    task.id,
    ...more,
    task.requirements.length && `needs ${task.requirements.join(", ")}`,
    task.release && `released at ${duration(task.release)}`,
    task.deadline !== null && `deadline ${duration(task.deadline)}`,
    `reward ${figure(task.reward)}`,
  ];
}

const describeStop = (robot, stop) =>
  describeTask(stop.task, `${robot.name} starts it at ${duration(stop.start)}`);
