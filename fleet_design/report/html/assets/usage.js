// What robots do with their time, and how long loads take.

// In the order in which they are stacked. A robot that is parked is doing none of them.
const ACTIVITIES = {
  loaded: { label: "loaded", colour: "#0b5c8e" },
  driving: { label: "driving", colour: "#3f88b8" },
  empty: { label: "empty", colour: "#8fc1e3" },
  handling: { label: "handling", colour: "#e6b655" },
  waiting: { label: "waiting", colour: "#cfd5da" },
  charging: { label: "charging", colour: "#12a074" },
  held: { label: "held by traffic", colour: "#c62828" },
  lost: { label: "lost", colour: "#22282e" },
};

/** Its index: -1 before the first span, and the last one's at the very end. */
const spanAt = ({ times }, time) => countUpTo(times, time) - (time === times.at(-1) ? 2 : 1);

/** By activity, between two times. */
function secondsSpent(robots, from = 0, to = Infinity) {
  const seconds = {};
  for (const { spans: { times, activities } } of robots) {
    for (let span = Math.max(0, countUpTo(times, from) - 1); span < activities.length && times[span] < to; span++) {
      const length = Math.min(to, times[span + 1]) - Math.max(from, times[span]);
      if (activities[span] in ACTIVITIES) seconds[activities[span]] = (seconds[activities[span]] ?? 0) + length;
    }
  }
  return seconds;
}

const totalOf = (seconds) => sum(Object.values(seconds), Number);

/** Those of a plan are always the same five. Of a run, those that happened. */
function activitiesOf(plan) {
  const seen = plan.heat ? Object.keys(secondsSpent(plan.robots)) : ["loaded", "empty", "handling", "waiting", "charging"];
  return Object.keys(ACTIVITIES).filter((activity) => seen.includes(activity));
}

function describeMoment({ name, spans, battery }, time) {
  const span = spanAt(spans, time);
  const activity = ACTIVITIES[spans.activities[span]];
  return [
    `${name} at ${clockTime(time)}`,
    activity ? `${activity.label}, for ${duration(spans.times[span + 1] - spans.times[span])}` : "parked",
    spans.purposes?.[span],
    `battery ${nearestPercent(valueAt(...battery, time))}`,
  ];
}

function showUsage(plan) {
  byId("usage").closest("section").hidden = true;
  if (!plan.robots[0]?.spans) return;
  const activities = activitiesOf(plan);
  const rows = plan.fleet.map(({ type, count }) => {
    const seconds = secondsSpent(plan.robots.filter((robot) => robot.type === type));
    const shares = activities.map((activity) => seconds[activity] / totalOf(seconds) || 0);
    const parts = activities.map((activity, index) =>
      html("i", { style: `width: ${100 * shares[index]}%`, colour: ACTIVITIES[activity].colour }));
    return [{}, chip(type, `${count} × ${type.name}`), duration(totalOf(seconds)), ...shares.map(nearestPercent),
      html("div", { class: "shares" }, parts)];
  });
  const headings = activities.map((activity) => `#${ACTIVITIES[activity].label.replace(/^./, (first) => first.toUpperCase())}`);
  fill("usage", table(["Type", "#Time out", ...headings, ""], rows));
}

const describeFlow = (flow) => [
  flow.flow,
  `${figure(flow.perHour)} an hour; ${figure(flow.delivered)} of ${figure(flow.loads)} delivered`,
  flow.delivered && `lead time ${minutes(flow.mean)}, at most ${minutes(flow.longest)}`,
];

function showFlows({ flows }) {
  if (!flows.length) {
    byId("flows").closest("section").hidden = true;
    return;
  }
  const marked = (isBad, text) => html("span", { class: isBad ? "short" : "" }, text);
  const ofAllowed = (flow, seconds) => Math.min(1, seconds / (flow.within ?? Infinity));
  const row = (flow, index) => [
    { "data-flow": index },
    flow.flow,
    figure(flow.perHour),
    marked(flow.delivered < flow.loads, `${figure(flow.delivered)} of ${figure(flow.loads)}`),
    minutes(flow.mean),
    marked(flow.longest > (flow.within ?? Infinity) + 0.01, minutes(flow.longest)),
    minutes(flow.within),
    meter(ofAllowed(flow, flow.mean), ofAllowed(flow, flow.longest)),
  ];
  const headings = ["Flow", "#An hour", "#Delivered", "#Mean", "#Longest", "#Allowed", "Mean and longest, of the time allowed"];
  fill("flows", longTable(headings, flows, row));
}
