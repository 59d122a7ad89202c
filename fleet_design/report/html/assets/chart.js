// Axes, and the points on them that choose a plan.

const CHART = { left: 58, right: 622, top: 22, bottom: 296, viewBox: "0 0 640 340" };

const shortFigure = (value) =>
  value < 1e5 ? figure(value) : value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 });

/** From `low` to `high` across, and from 0 to `highest` upwards. `draw` fills the element. */
function makeChart(id, { low, high, across, wording = shortFigure }, { highest, upwards, leastStep = 0 }) {
  const { left, right, top, bottom, viewBox } = CHART;
  const x = (value) => left + ((right - left) * (value - low)) / (high - low);
  const y = (value) => bottom - ((bottom - top) * value) / highest;
  const rule = (value, name) => svg("line", { class: name, x1: left, x2: right, y1: y(value), y2: y(value) });
  const label = (atX, atY, anchor, text, name = "") =>
    svg("text", { x: atX, y: atY, "text-anchor": anchor, class: name }, text);
  const placed = (points) => points.map(([at, value]) => [x(at), y(value)]);

  return {
    x, y, rule, label,
    line: (points, name = "") => svg("polyline", { class: `line ${name}`, points: placed(points).join(" ") }),
    band: (points, bounds) => svg("polygon", { class: "band", points: placed([...points, ...[...bounds].reverse()]).join(" ") }),
    /** The whole column up to the neighbours takes the click, not only the dot. */
    choices: (points, attributes, lines) =>
      placed(points).map(([cx, cy], index, all) => {
        const from = index ? (all[index - 1][0] + cx) / 2 : cx - 14;
        const to = index + 1 < all.length ? (all[index + 1][0] + cx) / 2 : cx + 14;
        const point = svg("g", { ...attributes(index), role: "button", "aria-label": lines(index)[0] },
          svg("rect", { x: from, width: to - from, y: top - 8, height: bottom - top + 16 }),
          svg("circle", { cx, cy, r: all.length > 40 ? 2 : 4.5 }));
        return explained(point, () => lines(index));
      }),
    draw: (...children) =>
      fill(id,
        ticks(0, highest, Math.max(leastStep, roundStep(highest / 6))).flatMap((value) =>
          [rule(value, "grid"), label(left - 10, y(value) + 4, "end", shortFigure(value))]),
        ticks(low, high, roundStep((high - low) / 10)).map((value) => label(x(value), bottom + 20, "middle", wording(value))),
        label((left + right) / 2, bottom + 40, "middle", across),
        label(left - 10, top - 12, "end", upwards),
        ...children).setAttribute("viewBox", viewBox),
  };
}
