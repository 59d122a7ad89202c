// One lane per robot, for single trips. A line joins the start of each task to its deadline.

const LANE = { deadline: 5, bar: 25, middle: 30, height: 44 };

/** Draws the lanes, and returns the function that moves their cursor to a time. */
function drawTimeline(plan, seek) {
  // Far deadlines and batteries would squeeze the tours, so the axis stretches only a little.
  const limits = plan.robots.flatMap((robot) => [robot.type.battery, ...robot.stops.map((stop) => stop.task.deadline)]);
  const span = Math.max(plan.end, most(limits, (time) => (time <= 1.3 * plan.end ? time : 0))) || 1;
  const x = (time) => `${(100 * Math.min(time, span)) / span}%`;
  const line = (name, from, y1, to, y2) => svg("line", { class: name, x1: x(from), x2: x(to), y1, y2 });
  const bar = (name, from, to) =>
    to > from && svg("rect", { class: name, x: x(from), width: x(to - from), y: LANE.bar, height: 10 });
  const [unit, symbol] = span < 1200 ? [1, "s"] : span < 18000 ? [60, "min"] : [3600, "h"];
  const marks = ticks(0, span, unit * roundStep(span / unit / (innerWidth < 700 ? 4 : 10)));
  const cursors = plan.robots.map(() => line("cursor", 0, 0, 0, LANE.height));

  function drawStop(robot, stop) {
    const { deadline } = stop.task;
    const mark = svg("g", { class: "stop" },
      deadline !== null && deadline <= span && [
        line("slack", stop.start, LANE.bar, deadline, LANE.deadline + 6),
        line("deadline", deadline, LANE.deadline, deadline, LANE.deadline + 7),
      ],
      svg("circle", { cx: x(stop.start), cy: LANE.middle, r: 3.5 }));
    return explained(mark, () => describeStop(robot, stop));
  }

  function onclick(event) {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    seek((span * (event.clientX - left)) / width);
  }

  const lanes = plan.robots.map((robot, index) => {
    const leavings = [0, ...robot.stops.map((stop) => stop.start + stop.task.serviceTime)];
    const spare = robot.stops.reduce((least, { task, start }) => Math.min(least, (task.deadline ?? Infinity) - start), Infinity);
    return html("div", { class: "lane", colour: robot.type.colour, "data-robot": index },
      html("span", {}, chip(robot.type, robot.name)),
      svg("svg", { onclick },
        marks.map((time) => line("grid", time, 0, time, LANE.height)),
        line("battery", robot.duration, LANE.middle, robot.type.battery ?? span, LANE.middle),
        robot.stops.flatMap((stop, at) => [
          bar("travel", leavings[at], stop.arrival),
          bar("waiting", stop.arrival, stop.start),
          bar("service", stop.start, leavings[at + 1]),
        ]),
        bar("travel", leavings.at(-1), robot.duration),
        robot.stops.map((stop) => drawStop(robot, stop)),
        cursors[index]),
      html("small", {}, spare < Infinity ? `${duration(Math.max(0, spare))} to spare` : "no deadline"));
  });

  const labels = marks.map((time) =>
    svg("text", { x: x(time), y: 36, "text-anchor": "middle" }, `${figure(time / unit)} ${symbol}`));
  const axis = html("div", { class: "lane axis" },
    html("span"), svg("svg", { onclick }, labels), html("small", {}, "Tightest deadline"));
  fill("timeline", axis, lanes);
  const keys = { travel: "travel", waiting: "waiting", service: "service", stop: "task starts",
    deadline: "its deadline", battery: "battery left" };
  fill("timeline-legend", Object.entries(keys).map(([key, text]) => legendEntry(key, text)));
  return (time) => cursors.forEach((cursor) => assign(cursor, { x1: x(time), x2: x(time) }));
}
