// The fleet and its cost, each robot's work, advice, and the unserved tasks.

const REASONS = {
  missed: ["Missed in this run", "the plan promised them"],
  no_capable_type: ["No capable type", "no type in the catalogue has what they need"],
  unaffordable: ["Unaffordable", "the robots that could serve them cost too much"],
  unreachable: ["Unreachable", "there is no way there and back"],
  deadline: ["Deadline", "even a robot sent straight there would be late"],
  battery: ["Battery", "the round trip outlasts the battery, and no charger helps"],
  capacity: ["Capacity", "their loads are more than any capable robot carries"],
  shift: ["Shift", "no robot could serve them and be home by its end"],
  traded_off: ["Traded off", "each could be served, but not together with the rest"],
  parking: ["Parking", "they would take another robot, and every parking place has one"],
  traffic: ["Traffic", "with them, the fleet did not keep its times in a simulated run"],
};

function showFleet(plan) {
  const robots = plan.fleet.map(({ type, count, purchase, operating }) => ({
    name: [chip(type), html("small", {}, type.capabilities.join(", "))],
    count: [figure(count), type.owned && html("small", {}, `${Math.min(count, type.owned)} owned`)],
    price: type.cost,
    purchase,
    operating,
  }));
  const slots = plan.slots.map(({ id, count, price }) => (
    { name: `Charger slots at ${id}`, count: figure(count), price, purchase: count * price, operating: 0 }));
  const lines = [...robots, ...slots];
  const hasOperating = lines.some((line) => line.operating);
  const costs = (part) => {
    const [purchase, operating] = [sum(part, (line) => line.purchase), sum(part, (line) => line.operating)];
    return (hasOperating ? [operating, purchase + operating] : [purchase]).map(figure);
  };
  const rows = lines.map((line) => [{}, line.name, line.count, figure(line.price), ...costs([line])]);
  const total = [{ class: "total" }, "Total", slots.length ? "" : figure(plan.robots.length), "", ...costs(lines)];
  const headings = ["Type", slots.length ? "#Count" : "#Robots", "#Price", ...(hasOperating ? ["#Operating"] : []), "#Cost"];
  fill("fleet", table(headings, [...rows, total]));
  fill("fleet-bound", plan.fleetBound);
}

/** `columns` holds, by heading, the function that gives a robot's cell. */
function showRobots(plan, columns) {
  const rows = plan.robots.map((robot, index) => [
    { "data-robot": index, colour: robot.type.colour },
    chip(robot.type, robot.name),
    ...Object.values(columns).map((cell) => cell(robot, index)),
  ]);
  fill("robots", rows.length ? table(["Robot", ...Object.keys(columns)], rows) : "No robot is deployed.");
}

function plannedColumns(plan, advice) {
  const charges = advice?.robots.some((robot) => robot.charging_time);
  return {
    "#Tasks": (robot) => figure(robot.stops.length),
    ...(!plan.isShift && !inTasks && { "#Reward": (robot) => figure(sum(robot.stops, (stop) => stop.task.reward)) }),
    "#Tour": (robot) => duration(robot.duration),
    ...(charges && { "#Charging": (_, index) => duration(advice.robots[index].charging_time) }),
    "#Battery used": (robot) => [nearestPercent(robot.batteryUse), meter(robot.batteryUse)],
    ...(advice && { "#Lost if gone": (_, index) => figure(advice.robots[index].reward_lost) }),
  };
}

function showAdvice(plan, advice) {
  const rows = advice.types.map((each) => [
    {},
    [chip(plan.scene.typeNamed.get(each.type)), each.exceeds_max_count && html("small", {}, "over its max_count")],
    `+${figure(each.reward_gained)}`,
    figure(each.extra_cost),
  ]);
  const better = `With better tours this fleet gets ${figure(advice.replanned_reward)}; gains and losses count from there.`;
  fill("gains",
    table(["Type", `#${rewardHeading()} gained`, "#Extra cost"], rows),
    advice.replanned_reward > plan.reward * (1 + 1e-9) && html("small", {}, better));
}

function showUnserved(plan) {
  const groups = Object.entries(REASONS).map(([reason, [title, meaning]]) => {
    const entries = plan.unserved.filter((entry) => entry.reason === reason);
    const row = ({ task, detail }) => [{}, task.id, ...ifRewards(figure(task.reward)), detail];
    return entries.length && html("details", { open: "" },
      html("summary", {}, html("b", {}, `${title}, ${counted(entries.length, "task")}`), `: ${meaning}`),
      html("div", { class: "scroll" }, longTable(["Task", ...ifRewards("#Reward"), "Why"], entries, row)));
  });
  fill("unserved", plan.unserved.length ? groups : "None: every task is served on time.");
}
