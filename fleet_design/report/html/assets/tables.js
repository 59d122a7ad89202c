// The fleet and its cost, each robot's work, advice, and the unserved tasks.

const REASONS = {
  no_capable_type: ["No capable type", "no type in the catalogue has what they need"],
  unaffordable: ["Unaffordable", "the robots that could serve them cost too much"],
  unreachable: ["Unreachable", "there is no way there and back"],
  deadline: ["Deadline", "even a robot sent straight there would be late"],
  battery: ["Battery", "the round trip outlasts the battery"],
  traded_off: ["Traded off", "each could be served, but not together with the rest"],
};

function showFleet(plan) {
  const lines = plan.fleet.map(({ type, count, seconds }) => ({
    type,
    count,
    owned: Math.min(count, type.owned),
    purchase: type.cost * Math.max(0, count - type.owned),
    operating: type.operatingCost * seconds,
  }));
  const hasOperating = lines.some((line) => line.operating);
  const costs = (part) => {
    const [purchase, operating] = [sum(part, (line) => line.purchase), sum(part, (line) => line.operating)];
    return (hasOperating ? [operating, purchase + operating] : [purchase]).map(figure);
  };
  const rows = lines.map((line) => [
    {},
    [chip(line.type), html("small", {}, line.type.capabilities.join(", "))],
    [figure(line.count), line.owned && html("small", {}, `${line.owned} owned`)],
    figure(line.type.cost),
    ...costs([line]),
  ]);
  const total = [{ class: "total" }, "Total", figure(plan.robots.length), "", ...costs(lines)];
  const headings = ["Type", "#Robots", "#Price", ...(hasOperating ? ["#Operating"] : []), "#Cost"];
  fill("fleet", table(headings, [...rows, total]));
}

function showRobots(plan, advice) {
  const rows = plan.robots.map((robot, index) => [
    { "data-robot": index, colour: robot.type.colour },
    chip(robot.type, robot.name),
    figure(robot.stops.length),
    figure(sum(robot.stops, (stop) => stop.task.reward)),
    duration(robot.duration),
    [percent(robot.batteryUse), meter(robot.batteryUse)],
    ...(advice ? [figure(advice.robots[index].reward_lost)] : []),
  ]);
  const headings = ["Robot", "#Tasks", "#Reward", "#Tour", "#Battery", ...(advice ? ["#Lost if gone"] : [])];
  fill("robots", rows.length ? table(headings, rows) : "No robot is deployed.");
}

function showAdvice(plan, advice) {
  byId("advice").hidden = false;
  const rows = advice.types.map((each) => [
    {},
    [chip(plan.scene.typeNamed.get(each.type)), each.exceeds_max_count && html("small", {}, "over its max_count")],
    `+${figure(each.reward_gained)}`,
    figure(each.extra_cost),
  ]);
  const better = `With better tours this fleet gets ${figure(advice.replanned_reward)}; gains and losses count from there.`;
  fill("gains",
    table(["Type", "#Reward gained", "#Extra cost"], rows),
    advice.replanned_reward > plan.reward * (1 + 1e-9) && html("small", {}, better));
}

function showUnserved(plan) {
  const groups = Object.entries(REASONS).map(([reason, [title, meaning]]) => {
    const entries = plan.unserved.filter((entry) => entry.reason === reason);
    const rows = entries.map(({ task, detail }) => [{}, task.id, figure(task.reward), detail]);
    return entries.length && html("details", { open: "" },
      html("summary", {}, html("b", {}, `${title}, ${counted(entries.length, "task")}`), `: ${meaning}`),
      html("div", { class: "scroll" }, table(["Task", "#Reward", "Why"], rows)));
  });
  fill("unserved", plan.unserved.length ? groups : "None: every task is served on time.");
}
