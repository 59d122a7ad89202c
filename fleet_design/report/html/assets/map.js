// The site with its tours. Coordinates count from the frame's top left corner, with y downwards:
// browsers draw in single precision, which a site's own coordinates may exceed.

const SHAPES = {
  ground: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0",
  aerial: "M0-9L8.5 6H-8.5Z",
  depot: "M-6-6H6V6H-6Z",
  cross: "M-3.5-3.5L3.5 3.5M-3.5 3.5L3.5-3.5",
};

/** Draws the plan, and returns the function that moves it to a time. */
function drawMap(plan) {
  const { frame, image, ground, depots, zones, tasks } = plan.scene;
  const place = ([x, y]) => [x - frame.left, frame.top - y];
  const marker = (point, tag, attributes) =>
    svg("g", { transform: `translate(${place(point)})` },
      svg(tag, { ...attributes, class: `marker ${attributes.class}` }));
  const radius = tasks.length > 400 ? 2.5 : 4;

  const tours = plan.robots.map((robot, index) => {
    const layer = (...children) =>
      svg("g", { colour: robot.type.colour, class: robot.type.isAerial ? "aerial" : "", "data-robot": index },
        ...children);
    const points = robot.track.map(([, x, y]) => place([x, y]));
    const behind = svg("polyline", { class: "behind" });
    const dots = robot.stops.map((stop) =>
      explained(marker(stop.task.position, "circle", { class: "task", r: radius }), () => describeStop(robot, stop)));
    const shape = robot.type.isAerial ? SHAPES.aerial : SHAPES.ground;
    const body = explained(marker([0, 0], "path", { class: "robot", d: shape }), () => [robot.name]);
    return {
      path: layer(svg("polyline", { class: "ahead", points: points.join(" ") }), behind),
      dots: layer(dots),
      body: layer(body),
      moveTo(time) {
        const trail = trailAt(robot.track, points, time);
        behind.setAttribute("points", trail.join(" "));
        body.setAttribute("transform", `translate(${trail.at(-1)})`);
        body.setAttribute("visibility", time < robot.duration ? "visible" : "hidden");
        dots.forEach((dot, at) => dot.firstChild.classList.toggle("served", robot.stops[at].start <= time));
      },
    };
  });

  const { width, height } = frame;
  const map = fill("map",
    image && svg("image", { href: image, width, height, preserveAspectRatio: "none" }),
    tours.map((tour) => tour.path),
    plan.unserved.map(({ task, detail }) =>
      explained(marker(task.position, "path", { class: "unserved", d: SHAPES.cross }), () =>
        describeTask(task, `unserved: ${detail}`))),
    tours.map((tour) => tour.dots),
    depots.map((depot) => marker(depot, "path", { class: "depot", d: SHAPES.depot })),
    tours.map((tour) => tour.body));
  Object.assign(map.style, { background: ground, aspectRatio: width / height });

  fill("legend",
    plan.fleet.map(({ type }) => html("li", {}, chip(type))),
    html("li", {}, html("i", { class: "key square" }), "depot"),
    plan.unserved.length && html("li", {}, html("b", { class: "cross" }, "✕"), "unserved"),
    zones.map(({ colour, label }) => html("li", {}, html("i", { class: "key", colour }), label)));
  return (time) => tours.forEach((tour) => tour.moveTo(time));
}

/** The points passed by this time, and last the robot's own position. */
function trailAt(track, points, time) {
  const next = track.findIndex(([at]) => at > time);
  if (next < 0) return points;
  if (next === 0) return [points[0]];
  const share = (time - track[next - 1][0]) / (track[next][0] - track[next - 1][0]);
  const here = points[next - 1].map((from, axis) => from + share * (points[next][axis] - from));
  return [...points.slice(0, next), here];
}

/** Zooming and dragging. Returns the function that sets the frame to look at. */
function makeCamera() {
  const map = byId("map");
  let frame, zoom, centre, pixel;

  function update() {
    const [width, height] = [frame.width / zoom, frame.height / zoom];
    const within = (value, half, whole) => Math.min(Math.max(value, half), whole - half);
    centre = [within(centre[0], width / 2, frame.width), within(centre[1], height / 2, frame.height)];
    map.setAttribute("viewBox", [centre[0] - width / 2, centre[1] - height / 2, width, height].join(" "));
    map.classList.toggle("zoomed", zoom > 1);
    pixel = Math.max(width / (map.clientWidth || 1), height / (map.clientHeight || 1));
    map.style.setProperty("--pixel", pixel);
    const metres = roundStep(50 * pixel);
    fill("scale", `${figure(metres)} m`).style.width = `${metres / pixel}px`;
  }

  function zoomBy(factor) {
    zoom = Math.min(Math.max(zoom * factor, 1), 64);
    update();
  }

  byId("zoom-in").addEventListener("click", () => zoomBy(1.6));
  byId("zoom-out").addEventListener("click", () => zoomBy(1 / 1.6));
  map.addEventListener("pointermove", (event) => {
    if (!event.buttons) return;
    centre = [centre[0] - event.movementX * pixel, centre[1] - event.movementY * pixel];
    update();
  });
  new ResizeObserver(() => frame && update()).observe(byId("map-frame"));

  return (wanted) => {
    if (wanted !== frame) [frame, zoom, centre] = [wanted, 1, [0, 0]];
    update();
  };
}
