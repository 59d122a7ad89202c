// A sweep: the curve of reward against budget, and the same as a table.

const CURVE = { left: 58, right: 622, top: 22, bottom: 296 };

function showSweep(sweep, plans, choose) {
  byId("sweep").hidden = false;
  const { tasks, totalReward } = plans[0].scene;
  const best = plans.find((plan) => plan.reward >= plans.at(-1).reward);
  fill("lede",
    `${counted(plans.length, "budget")} for ${counted(tasks.length, "task")}. `,
    `The most that they buy is ${percent(best.reward / totalReward)} of the reward, `,
    `from a budget of ${figure(best.budget)}. `,
    !sweep.complete && "The sweep was cut short.");
  drawCurve(sweep, plans, choose);

  const rows = plans.map((plan, index) => {
    const gain = index ? plan.reward - plans[index - 1].reward : 0;
    return [
      choosing(index, choose),
      figure(plan.budget),
      figure(plan.reward),
      gain > 1e-8 && `+${figure(gain)}`,
      fleetChips(plan.fleet),
    ];
  });
  fill("budgets", table(["#Budget", "#Reward", "#Gain", "Fleet"], rows));
  if (sweep.cover) fill("cover", sweep.cover.detail).classList.toggle("missed", sweep.cover.plan === null);
}

function drawCurve({ cover }, plans, choose) {
  const { left, right, top, bottom } = CURVE;
  const total = plans[0].scene.totalReward || 1;
  const highest = plans.at(-1).budget || 1;
  const lowest = plans[0].budget > highest / 2 && plans.length > 1 ? plans[0].budget : 0;
  const x = (budget) => left + ((right - left) * (budget - lowest)) / (highest - lowest);
  const y = (reward) => bottom - ((bottom - top) * reward) / total;
  const rule = (reward, name) => svg("line", { class: name, x1: left, x2: right, y1: y(reward), y2: y(reward) });
  const label = (atX, atY, anchor, text, name = "") =>
    svg("text", { x: atX, y: atY, "text-anchor": anchor, class: name }, text);
  const short = (value) =>
    value < 1e5 ? figure(value) : value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 4 });
  const rewards = plans.map((plan) => [x(plan.budget), y(plan.reward)]);
  const bounds = plans.map((plan) => [x(plan.budget), y(plan.bound ?? plan.reward)]);

  const points = plans.map((plan, index) => {
    // The whole column up to the neighbours takes the click, not only the dot.
    const [cx, cy] = rewards[index];
    const from = index ? (rewards[index - 1][0] + cx) / 2 : cx - 14;
    const to = index + 1 < plans.length ? (rewards[index + 1][0] + cx) / 2 : cx + 14;
    const title = `Budget ${figure(plan.budget)}`;
    const attributes = choosing(index, choose, index === cover?.plan ? "cover" : "");
    const point = svg("g", { ...attributes, role: "button", "aria-label": title },
      svg("rect", { x: from, width: to - from, y: top - 8, height: bottom - top + 16 }),
      svg("circle", { cx, cy, r: plans.length > 40 ? 2 : 4.5 }));
    return explained(point, () => [title, describePlan(plan)]);
  });

  fill("curve",
    ticks(0, total, roundStep(total / 6)).flatMap((reward) =>
      [rule(reward, "grid"), label(left - 10, y(reward) + 4, "end", short(reward))]),
    ticks(lowest, highest, roundStep((highest - lowest) / 10)).map((budget) =>
      label(x(budget), bottom + 20, "middle", short(budget))),
    label((left + right) / 2, bottom + 40, "middle", "Budget"),
    label(left - 10, top - 12, "end", "Reward"),
    svg("polygon", { class: "band", points: [...rewards, ...bounds.reverse()].join(" ") }),
    cover && [
      rule(cover.reward, "goal"),
      label(left + 6, y(cover.reward) + 15, "start", `${figure(100 * cover.share)}% of the reward`, "goal-label"),
    ],
    svg("polyline", { class: "line", points: rewards.join(" ") }),
    points);
}
