// The figures at the top of a plan.

function describePlan(plan) {
  const { tasks, totalReward } = plan.scene;
  if (!plan.robots.length) return `No robot is deployed, and none of ${counted(tasks.length, "task")} is served.`;
  return (
    `A fleet of ${counted(plan.robots.length, "robot")} serves ${figure(plan.served)} of ` +
    `${counted(tasks.length, "task")} on time, ${percent(plan.reward / totalReward)} of the reward, ` +
    `at a cost of ${figure(plan.cost)}.`
  );
}

function showSummary(plan, isOneOfDays) {
  const { tasks, totalReward } = plan.scene;
  const tile = (title, value, rest, bar, note) =>
    html("div", { class: "card" },
      html("h3", {}, title),
      html("p", {}, html("strong", {}, value), ` ${rest}`),
      bar,
      html("small", {}, note));
  const limit = plan.budget === null ? "" : `of ${figure(plan.budget)}`;
  const lost = plan.unserved.length;
  const margin = plan.timeMargin ? `, with a ${percent(plan.timeMargin)} margin on travel` : "";
  const batteryUse = most(plan.robots, (robot) => robot.batteryUse);
  fill("summary",
    tile("Reward", figure(plan.reward), `of ${figure(totalReward)}`,
      meter(plan.reward / totalReward, plan.bound / totalReward), certainty(plan)),
    tile("Tasks served", figure(plan.served), `of ${figure(tasks.length)}`,
      meter(plan.served / tasks.length), lost ? `${figure(lost)} unserved, listed below` : "All on time"),
    tile(isOneOfDays ? "Cost for this day alone" : "Cost", figure(plan.cost), limit,
      meter(plan.budget && plan.cost / plan.budget),
      `${counted(plan.robots.length, "robot")} of ${counted(plan.fleet.length, "type")}`),
    tile("Last robot home", duration(plan.end), "", meter(batteryUse),
      `Up to ${percent(batteryUse)} of a battery used${margin}`));
}

function certainty(plan) {
  if (plan.optimal) return html("span", { class: "proved" }, "Proved optimal in reward and cost");
  if (plan.bound === null) return "The best plan found";
  if (plan.bound <= plan.reward) return "No plan on this budget gets more";
  return `No plan on this budget exceeds ${figure(plan.bound)}`;
}
