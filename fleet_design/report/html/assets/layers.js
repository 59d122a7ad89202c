// What stands still on the map: stations, chargers, and the layers that can be switched off.

const WIDEST = 9; // pixels, for the busiest flow or stretch
const BEND = 0.14; // of a flow's length
const NAME = { letter: 6.5, height: 13, gap: 8 }; // pixels
const layersOn = new Map(); // the reader's choices, which outlast a change of plan

function drawLayers(plan, pen) {
  const flows = drawFlows(plan, pen);
  const cells = plan.heat?.cells ?? [];
  const hottest = most(cells, ([, , seconds]) => seconds);
  const layers = [
    ["Waiting", cells.map((cell) => drawHeat(cell, plan.heat.size, hottest, pen)), true],
    [plan.heat ? "Planned routes" : "Routes", drawRoutes(plan.routes ?? [], pen), !plan.heat && !flows.length],
    ["Flows", flows.map(({ element }) => element), !plan.heat],
  ].filter(([, elements]) => elements.length);

  const groups = layers.map(([, elements]) => svg("g", {}, elements));
  fill("layers", layers.map(([name, , isOnAtFirst], index) => {
    const button = html("button", { onclick: () => turn(layersOn.set(name, !isOn()).get(name)) }, name);
    const isOn = () => layersOn.get(name) ?? isOnAtFirst;
    const turn = (on) => {
      button.setAttribute("aria-pressed", on);
      groups[index].classList.toggle("off", !on);
    };
    turn(isOn());
    return button;
  }));
  const legend = [
    flows.length && legendEntry("stroke", "flow, as wide as its rate", "#6a3d9a"),
    cells.length && legendEntry("ramp", `waiting, up to ${duration(hottest)} in a square of ${figure(plan.heat.size)} m`),
  ];
  return { groups, flows, legend };
}

function drawHeat([x, y, seconds], size, hottest, { place }) {
  const [left, top] = place([x - size / 2, y + size / 2]);
  const heat = Math.sqrt(seconds / hottest) || 0; // or one queue would make all others look alike
  const colour = `hsl(${48 * (1 - heat)} 95% ${70 - 30 * heat}% / ${0.45 + 0.45 * heat})`;
  return explained(svg("rect", { class: "heat", x: left, y: top, width: size, height: size, colour }), () =>
    [`${duration(seconds)} of waiting`, `around (${figure(x)}, ${figure(y)})`]);
}

/** Stretches of about one width make one path: there may be ten thousand. */
function drawRoutes(routes, { place }) {
  const busiest = most(routes, ({ stretches }) => most(stretches, (stretch) => stretch[4]));
  const widest = Math.min(WIDEST, 1 + busiest / 2);
  return routes.flatMap(({ type, stretches }) => {
    const paths = new Map();
    for (const [x1, y1, x2, y2, trips] of stretches) {
      const width = Math.ceil((2 * widest * trips) / busiest) / 2;
      paths.set(width, `${paths.get(width) ?? ""}M${place([x1, y1])}L${place([x2, y2])}`);
    }
    return [...paths].map(([width, d]) => svg("path", { class: "route", d, "stroke-width": width, colour: type.colour }));
  });
}

/** Each bends to its right, so that the two directions between a pair of stations lie apart. */
function drawFlows({ flows, site: { frame } }, { place }) {
  const busiest = most(flows, (flow) => flow.perHour);
  const widest = flows.length > 100 ? WIDEST / 3 : WIDEST * 0.7;
  byId("map").style.setProperty("--strength", Math.min(0.4, Math.max(0.12, 25 / flows.length))); // many add up
  return flows.map((flow, index) => {
    const [[x1, y1], [x2, y2]] = [place(flow.from), place(flow.to)];
    const middle = [(x1 + x2) / 2, (y1 + y2) / 2];
    const control = [middle[0] - BEND * (y2 - y1), middle[1] + BEND * (x2 - x1)]
      .map((value, axis) => Math.min(Math.max(value, 0), axis ? frame.height : frame.width));
    const apex = middle.map((value, axis) => (value + control[axis]) / 2);
    const width = Math.max(0.7, (widest * flow.perHour) / busiest || 0);
    const angle = (180 / Math.PI) * Math.atan2(y2 - y1, x2 - x1);
    const element = svg("g", { class: `flow ${flow.delivered < flow.loads ? "short" : ""}`, "data-flow": index },
      svg("path", { class: "arc", d: `M${x1} ${y1}Q${control} ${x2} ${y2}`, "stroke-width": width }),
      svg("g", { transform: `translate(${apex}) rotate(${angle}) scale(${0.6 + width / 7})` },
        svg("path", { class: "marker arrow", d: SHAPES.arrow })));
    return { flow, element: explained(element, () => describeFlow(flow)) };
  });
}

/** Pointing at a station leaves only its own flows. A name shows once there is room for it. */
function drawStations({ scene, slots, site }, { place, marker, shape }, flows) {
  const stations = scene.stations.map(({ name, position }) => {
    const rate = (end) => sum(flows, ({ flow }) => (String(flow[end]) === String(position) ? flow.perHour : 0));
    const isOwn = (flow) => [flow.from, flow.to].map(String).includes(String(position));
    const fade = (on) => flows.forEach(({ flow, element }) => element.classList.toggle("faded", on && !isOwn(flow)));
    const station = assign(shape(position, "station"), { onpointerenter: () => fade(true), onpointerleave: () => fade(false) });
    return explained(station, () => [
      name || `(${position.map(figure).join(", ")})`,
      flows.length && `${figure(rate("from"))} loads an hour out, ${figure(rate("to"))} in`,
    ]);
  });
  const chargers = scene.chargers.map(({ id, position }) =>
    explained(shape(position, "charger"), () =>
      [`charger ${id}`, `${counted(slots.find((slot) => slot.id === id)?.count ?? 0, "slot")} needed`]));

  const names = scene.stations.filter(({ name }) => name).map(({ name, position }) => {
    const [x, y] = place(position);
    const side = x > 0.85 * site.frame.width ? -1 : 1; // away from the edge
    const attributes = { class: "name", x: side * NAME.gap, y: 4, "text-anchor": side > 0 ? "start" : "end" };
    return { x, y, reach: side * (NAME.gap + NAME.letter * name.length), element: marker(position, "text", attributes, name) };
  });
  function fitNames(pixel) {
    const shown = [];
    for (const { x, y, reach, element } of names) {
      const box = { left: x + Math.min(0, reach * pixel), right: x + Math.max(0, reach * pixel), y };
      const fits = shown.every((other) =>
        other.right < box.left || box.right < other.left || Math.abs(other.y - y) > NAME.height * pixel);
      if (fits) shown.push(box);
      element.classList.toggle("off", !fits);
    }
  }
  return { markers: [...stations, ...chargers, ...names.map(({ element }) => element)], fitNames };
}
