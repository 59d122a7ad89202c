// The site with its tours. Coordinates count from the frame's top left corner, with y downwards:
// browsers draw in single precision, which a site's own coordinates may exceed.

const SHAPES = {
  ground: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  aerial: "M0-9L8.5 6H-8.5Z",
  depot: "M-6-6H6V6H-6Z",
  station: "M-4-4H4V4H-4Z",
  pickup: "M-2.5-2.5H2.5V2.5H-2.5Z",
  charger: "M3-9L-6 2H-1L-3 9L6-2H1Z",
  arrow: "M5 0L-4 4V-4Z",
  cross: "M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5",
};
const TAIL_SECONDS = 10;

/** What draws in a frame: a point's place, and a marker that keeps its size at any zoom. */
function makePen(frame) {
  const place = ([x, y]) => [x - frame.left, frame.top - y];
  const marker = (point, tag, attributes, ...children) =>
    svg("g", { transform: `translate(${place(point)})` },
      svg(tag, { ...attributes, class: `marker ${attributes.class}` }, ...children));
  return { place, marker, shape: (point, name) => marker(point, "path", { class: name, d: SHAPES[name] }) };
}

/** Draws the plan. Returns the functions that move it to a time, and that fit it to a scale. */
function drawMap(plan) {
  const { frame, image, ground, depots, zones } = plan.site;
  const { width, height } = frame;
  const pen = makePen(frame);
  const tours = plan.robots.map((robot, index) => drawTour(plan, robot, index, pen));
  const layers = drawLayers(plan, pen);
  const stations = drawStations(plan, pen, layers.flows);

  fill("still",
    image && svg("image", { href: image, width, height, preserveAspectRatio: "none" }),
    layers.groups,
    stations.markers);
  fill("moving",
    tours.map((tour) => tour.path),
    tours.map((tour) => tour.dots),
    drawUnserved(plan, pen),
    depots.map((depot) => pen.shape(depot, "depot")),
    tours.map((tour) => tour.body));
  Object.assign(byId("map").style, { background: ground, aspectRatio: width / height });
  byId("map").style.setProperty("--least", plan.routes ? 0.7 : 1);

  const does = (activity) => plan.robots.some((robot) => robot.spans?.activities.includes(activity));
  fill("legend",
    plan.fleet.map(({ type }) => html("li", {}, chip(type))),
    does("loaded") && legendEntry("ring", "loaded", "#f0e442"),
    does("held") && legendEntry("ring", "held by traffic", "var(--bad)"),
    legendEntry("square", "depot"),
    plan.scene.stations.length && legendEntry("station", "station"),
    plan.scene.chargers.length && legendEntry("charger", "charger"),
    plan.unserved.length && html("li", {}, html("b", { class: "cross" }, "✕"), plan.heat ? "late or unserved" : "unserved"),
    zones.map(({ colour, label }) => legendEntry("", label, colour)),
    layers.legend);
  return { moveTo: (time) => tours.forEach((tour) => tour.moveTo(time)), onScale: stations.fitNames };
}

/** Where a plan has `routes`, whole tours would hide each other, so a robot has only a short tail. */
function drawTour(plan, robot, index, { place, marker, shape }) {
  const { type, spans, track: [times, xs, ys] } = robot;
  const layer = (...children) =>
    svg("g", { colour: type.colour, class: type.isAerial ? "aerial" : "", "data-robot": index }, ...children);
  const at = (time) => place([valueAt(times, xs, time), valueAt(times, ys, time)]);
  const corners = (from, to) => times.slice(from, to).map((_, step) => place([xs[from + step], ys[from + step]]));
  const behind = svg("polyline", { class: "behind" });

  const stops = plan.scene.stations.length ? [] : robot.stops;
  const r = plan.scene.tasks.length > 400 ? 2.5 : plan.routes ? 3 : 4;
  const dots = stops.map((stop) =>
    explained(marker(stop.task.position, "circle", { class: "task", r }), () => describeStop(robot, stop)));
  const pickups = stops.filter(({ task }) => task.pickup).map(({ task }) =>
    explained(shape(task.pickup, "pickup"), () => [`pickup of ${task.id}`, robot.name]));

  let now = 0;
  const body = explained(marker([0, 0], "path", lookOf(type)), () => (spans ? describeMoment(robot, now) : [robot.name]));
  return {
    path: layer(!plan.routes && svg("polyline", { class: "ahead", points: corners(0).join(" ") }), behind),
    dots: layer(pickups, dots),
    body: layer(body),
    moveTo(time) {
      now = time;
      const since = plan.routes ? time - TAIL_SECONDS : -Infinity;
      const trail = [at(since), ...corners(countUpTo(times, since), countUpTo(times, time)), at(time)];
      behind.setAttribute("points", trail.join(" "));
      body.setAttribute("transform", `translate(${trail.at(-1)}) rotate(${type.sides ? (-180 / Math.PI) * yawAt(robot, time) : 0})`);
      const isOut = plan.heat || (times[0] <= time && time < robot.end);
      body.setAttribute("visibility", isOut ? "visible" : "hidden");
      if (spans) body.firstChild.setAttribute("class", `marker robot is-${spans.activities[spanAt(spans, time)]}`);
      dots.forEach((dot, stop) => dot.firstChild.classList.toggle("served", stops[stop].start <= time));
    },
  };
}

/** A robot's marker is 14 across, and is scaled to its radius. A rectangle has an arrow at its front. */
function lookOf({ isAerial, radius, sides }) {
  if (!sides) return { class: "robot", d: isAerial ? SHAPES.aerial : SHAPES.ground, style: `--radius: ${radius}` };
  const size = Math.sqrt(sides[0] * sides[1]) / 2;
  const [x, y] = sides.map((side) => (3.5 * side) / size);
  const tip = Math.min(x, y);
  return { class: "robot", d: `M${-x} ${-y}H${x}V${y}H${-x}ZM${x - tip} ${-y}L${x} 0L${x - tip} ${y}`, style: `--radius: ${size}` };
}

/** A run has the true heading. In a plan, a robot faces the way that it drives, or last drove. */
function yawAt({ yaws, track: [times, xs, ys] }, time) {
  if (yaws) return valueAt(...yaws, time);
  let step = Math.max(1, Math.min(countUpTo(times, time), times.length - 1));
  while (step > 1 && xs[step] === xs[step - 1] && ys[step] === ys[step - 1]) step -= 1;
  return Math.atan2(ys[step] - ys[step - 1], xs[step] - xs[step - 1]) || 0;
}

/** One cross for each place, however many tasks are left there. */
function drawUnserved(plan, { marker }) {
  const byPlace = new Map();
  for (const entry of plan.unserved) {
    const key = String(entry.task.position);
    if (!byPlace.has(key)) byPlace.set(key, []);
    byPlace.get(key).push(entry);
  }
  return [...byPlace.values()].map(([{ task, detail }, ...others]) =>
    explained(marker(task.position, "path", { class: "unserved", d: SHAPES.cross }), () =>
      [...describeTask(task, plan.heat ? detail : `unserved: ${detail}`), others.length && `and ${figure(others.length)} more here`]));
}
