// One lane per robot, for shifts and runs: its battery level above what it does. A shift has a
// hundred thousand spans, so lanes are canvases, and spans too narrow to see are summed in columns.

const STRIP = { full: 4, flat: 30, bar: 32, bottom: 48, height: 52 }; // pixels from a lane's top
const NARROWEST_SPAN = 4; // pixels, on average
const COLUMN = 8; // pixels
const WINDOWS = [7200, 1800, 300]; // seconds
const TICK_STEPS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400];
let lanesWatcher;

/** Draws the lanes, and returns the function that moves their cursor to a time. */
function drawLanes(plan, seek) {
  const whole = plan.end || 1;
  const view = { from: 0, length: whole };
  let now = 0;
  const timeOf = ({ currentTarget, clientX }) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return view.from + (view.length * (clientX - left)) / width;
  };
  const onclick = (event) => seek(timeOf(event));
  const canvases = plan.robots.map((robot) =>
    explained(html("canvas", { onclick }), (event) => describeMoment(robot, timeOf(event))));
  const [axis, cursor] = [svg("svg", { onclick }), html("i")];
  const pan = html("input", {
    type: "range", min: 0, step: "any", "aria-label": "Start of the stretch shown",
    oninput: () => look(pan.valueAsNumber, view.length),
  });
  const lengths = [whole, ...WINDOWS.filter((length) => length < whole / 1.5)];
  const buttons = lengths.map((length, index) =>
    html("button", { onclick: () => look(now - length / 2, length) }, index ? `${length / 60} min` : "All"));

  function look(from, length) {
    Object.assign(view, { from: Math.min(Math.max(from, 0), whole - length), length });
    Object.assign(pan, { max: whole - length, value: view.from, hidden: length === whole });
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", lengths[index] === length));
    const width = axis.clientWidth;
    const least = (length * 90) / (width || 1); // room for a label
    const step = TICK_STEPS.find((seconds) => seconds >= least) ?? 3600 * roundStep(least / 3600);
    const marks = ticks(view.from, view.from + length, step);
    axis.replaceChildren(...marks.map((time) =>
      svg("text", { x: `${(100 * (time - view.from)) / length}%`, y: 15, "text-anchor": "middle" },
        step < 300 ? clockTime(time) : clockTime(time).slice(0, -3))));
    const spans = most(plan.robots, ({ spans: { times } }) => countUpTo(times, view.from + length) - countUpTo(times, view.from));
    const isSummed = spans * NARROWEST_SPAN > width;
    canvases.forEach((canvas, index) => paintLane(canvas, width, plan.robots[index], view, marks, isSummed));
    summing.textContent = isSummed ? `Each column shares out ${duration((length * COLUMN) / (width || 1))}.` : "";
    placeCursor();
  }

  function placeCursor() {
    cursor.style.transform = `translateX(${(100 * (now - view.from)) / view.length}%)`;
  }

  const lanes = plan.robots.map((robot, index) =>
    html("div", { class: "lane", "data-robot": index },
      html("span", {}, chip(robot.type, robot.name)),
      canvases[index],
      html("small", {}, nearestPercent(1 - robot.batteryUse))));
  fill("timeline", html("div", { class: "lanes" }, html("div", {},
    html("div", { class: "lane axis" }, html("span"), axis, html("small", {}, "Lowest battery")),
    lanes,
    html("div", { class: "lane overlay" }, html("span"), html("div", {}, cursor)))));
  if (buttons.length > 1) fill("window", pan, buttons);
  const summing = html("li");
  fill("timeline-legend",
    activitiesOf(plan).map((activity) => legendEntry("", ACTIVITIES[activity].label, ACTIVITIES[activity].colour)),
    legendEntry("stroke", "battery level", "var(--muted)"),
    plan.fleet.some(({ type }) => type.reserve) && legendEntry("", "its reserve", "#f6d5d5"),
    summing);

  lanesWatcher?.disconnect();
  lanesWatcher = new ResizeObserver(() => axis.isConnected && look(view.from, view.length));
  lanesWatcher.observe(axis.parentNode); // which also calls it once, before the page is painted
  return (time) => {
    now = time;
    if (time < view.from || time > view.from + view.length) look(time - view.length / 10, view.length);
    else placeCursor();
  };
}

function paintLane(canvas, width, robot, { from, length }, marks, isSummed) {
  Object.assign(canvas, { width: width * devicePixelRatio, height: STRIP.height * devicePixelRatio });
  const brush = canvas.getContext("2d");
  brush.scale(devicePixelRatio, devicePixelRatio);
  const x = (time) => (width * (time - from)) / length;
  const y = (level) => STRIP.flat - (STRIP.flat - STRIP.full) * level;
  const box = (colour, left, top, right, bottom) => {
    brush.fillStyle = colour;
    brush.fillRect(left, top, right - left, bottom - top);
  };
  /** The indices from the last time before the view to the first one after it. */
  const inView = (times) => [Math.max(0, countUpTo(times, from) - 1), Math.min(times.length - 1, countUpTo(times, from + length))];
  for (const time of marks) box("#e3e7ea", Math.round(x(time)), 0, Math.round(x(time)) + 1, STRIP.height);

  if (isSummed) {
    const column = (length * COLUMN) / width;
    for (let left = 0; left < width; left += COLUMN) {
      const start = from + (length * left) / width;
      const seconds = secondsSpent([robot], start, start + column);
      let bottom = STRIP.bottom;
      for (const [activity, { colour }] of Object.entries(ACTIVITIES)) {
        const height = ((STRIP.bottom - STRIP.bar) * (seconds[activity] ?? 0)) / column;
        if (height) box(colour, left, bottom - height, left + COLUMN, bottom);
        bottom -= height;
      }
    }
  } else {
    const { times, activities } = robot.spans;
    for (let [span, last] = inView(times); span < last; span++) {
      const colour = ACTIVITIES[activities[span]]?.colour;
      if (colour) box(colour, x(times[span]), STRIP.bar, x(times[span + 1]), STRIP.bottom);
    }
  }

  const [times, levels] = robot.battery;
  const [first, last] = inView(times);
  const line = new Path2D();
  for (let point = first; point <= last; point++) line.lineTo(x(times[point]), y(levels[point]));
  const area = new Path2D(line);
  area.lineTo(x(times[last]), y(0));
  area.lineTo(x(times[first]), y(0));
  brush.fillStyle = "#eef1f3";
  brush.fill(area);
  box("#f6d5d5", x(times[first]), y(robot.type.reserve), x(times[last]), y(0));
  brush.strokeStyle = "#626d77";
  brush.stroke(line);
}
