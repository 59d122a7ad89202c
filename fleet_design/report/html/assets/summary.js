// The figures at the top of a plan.

function describePlan(plan) {
  const { tasks, totalReward } = plan.scene;
  if (!plan.robots.length) return `No robot is deployed, and none of ${counted(tasks.length, "task")} is served.`;
  return (
    `A fleet of ${counted(plan.robots.length, "robot")} serves ${figure(plan.served)} of ` +
    `${counted(tasks.length, "task")} on time, ` +
    (inTasks ? "" : `${percent(plan.reward / totalReward)} of the reward, `) +
    `at a cost of ${figure(plan.cost)}.`
  );
}

const tile = (title, value, rest, bar, note) =>
  html("div", { class: "card" },
    html("h3", {}, title),
    html("p", {}, html("strong", {}, value), ` ${rest}`),
    bar,
    html("small", {}, note));

function showSummary(plan, isOneOfDays) {
  const { tasks, totalReward } = plan.scene;
  const limit = plan.budget === null ? "" : `of ${figure(plan.budget)}`;
  const lost = plan.unserved.length;
  const margin = plan.timeMargin ? `, with a ${percent(plan.timeMargin)} margin on travel` : "";
  const batteryUse = most(plan.robots, (robot) => robot.batteryUse);
  const types = counted(plan.fleet.length, "type");
  const slots = plan.slotCount ? `and ${counted(plan.slotCount, "slot")}` : `of ${types}`;
  const forThis = inTasks ? "for these tasks" : "for this reward";
  const possible = meter(plan.reward / totalReward, plan.bound / totalReward);
  const fate = lost ? `${figure(lost)} unserved, listed below` : "All on time";
  fill("summary",
    plan.isShift && tile(plan.slotCount ? "Robots and charger slots" : "Robots", figure(plan.robots.length), slots,
      meter(plan.robotsBound / plan.robots.length, 1),
      plan.robotsBound ? `At least ${figure(plan.robotsBound)} ${forThis}` : ""),
    ...ifRewards(tile("Reward", figure(plan.reward), `of ${figure(totalReward)}`, possible, certainty(plan))),
    tile("Tasks served", figure(plan.served), `of ${figure(tasks.length)}`,
      inTasks ? possible : meter(plan.served / tasks.length),
      inTasks && (lost || plan.optimal) ? [`${fate}. `, certainty(plan)] : fate),
    tile(isOneOfDays ? "Cost for this day alone" : "Cost", figure(plan.cost), limit,
      plan.budget === null ? meter(plan.costBound / plan.cost, 1) : meter(plan.budget && plan.cost / plan.budget),
      plan.isShift && plan.costBound
        ? `At least ${figure(Math.floor(100 * plan.costBound + 1e-6) / 100)} ${forThis}`
        : `${counted(plan.robots.length, "robot")} of ${types}`),
    tile("Last robot home", duration(plan.end), "", meter(batteryUse),
      `Up to ${nearestPercent(batteryUse)} of a battery used${margin}`));
}

function certainty(plan) {
  if (plan.optimal) return html("span", { class: "proved" }, `Proved optimal in ${rewardWord()} and cost`);
  if (plan.bound === null) return "The best plan found";
  const none = plan.unserved.length && plan.budget !== null ? "No plan on this budget" : "No plan";
  if (plan.bound <= plan.reward) return `${none} gets more`;
  return `${none} exceeds ${figure(plan.bound)}`;
}
