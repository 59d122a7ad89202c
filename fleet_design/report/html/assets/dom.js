// Building elements. Text is only ever appended as text, never as markup.

const byId = (id) => document.getElementById(id);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const most = (items, value) => items.reduce((best, item) => Math.max(best, value(item)), 0);

/** How many of these rising numbers are at most the value. */
function countUpTo(numbers, value) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** With steady change between the times, and none outside them. */
function valueAt(times, values, time) {
  const next = countUpTo(times, time);
  if (next === 0 || next === times.length) return values.at(next ? -1 : 0);
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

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

/** Sections stay hidden until something in them is filled. */
function fill(id, ...children) {
  byId(id).replaceChildren();
  byId(id).hidden = false;
  byId(id).closest("section")?.removeAttribute("hidden");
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

const FIRST_ROWS = 500; // a browser takes seconds to lay out many thousands

/** A table with a row for each item, of which the rest come when they are asked for. */
function longTable(headings, items, row) {
  const first = table(headings, items.slice(0, FIRST_ROWS).map(row));
  const onclick = () => whole.replaceChildren(table(headings, items.map(row)));
  const whole = html("div", {}, first,
    items.length > FIRST_ROWS && html("button", { onclick }, `Show all ${figure(items.length)}`));
  return whole;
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

const legendEntry = (key, text, colour) =>
  html("li", {}, html("i", { class: `key ${key}`, ...(colour && { colour }) }), text);

/** Give an element a tooltip. Its first line is bold. */
function explained(element, lines) {
  const tip = byId("tip");
  return assign(element, {
    onpointermove(event) {
      fill("tip", lines(event).filter(Boolean).join("\n"));
      tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 8)}px`;
      tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
    },
    onpointerleave: () => (tip.hidden = true),
  });
}
