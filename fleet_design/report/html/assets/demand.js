// A sweep of demand: robots, charger slots and cost as the flows grow.

function showDemand({ shares, complete }, plans, choose) {
  const needs = (index) => `${counted(plans.at(index).robots.length, "robot")} at ${exactPercent(shares.at(index))}`;
  fill("lede",
    `The cheapest fleet found has ${needs(0)} of the mission's flows${plans.length > 1 ? `, and ${needs(-1)}` : ""}. `,
    plans.some((plan) => plan.unserved.length) && "Not every task is served at every demand. ",
    !complete && "The sweep was cut short.");
  const [hasSlots, isVerified] = [plans.some((plan) => plan.slotCount), plans.some((plan) => plan.unverified)];
  const series = (value) => plans.map((plan, index) => [shares[index], value(plan)]).filter(([, each]) => each !== undefined);

  function draw(id, upwards, leastStep, { found, bound, unverified, slots }) {
    const [points, others] = [series(found), { unverified: series(unverified), slots: slots ? series(slots) : [] }];
    const highest = 1.08 * most([points, ...Object.values(others)].flat(), ([, value]) => value) || 1;
    const low = shares.length > 1 ? shares[0] : 0;
    const chart = makeChart(id, { low, high: shares.at(-1), across: "Demand", wording: exactPercent }, { highest, upwards, leastStep });
    chart.draw(
      chart.band(points, series((plan) => bound(plan) ?? found(plan))),
      Object.entries(others).map(([name, line]) => line.length && chart.line(line, name)),
      chart.line(points),
      chart.choices(points, (index) => choosing(index, choose),
        (index) => [`Demand ${exactPercent(shares[index])}`, describePlan(plans[index]), plans[index].fleetBound]));
  }

  draw("demand-robots", "Robots", 1, {
    found: (plan) => plan.robots.length,
    bound: (plan) => plan.robotsBound,
    unverified: (plan) => plan.unverified?.robots,
    slots: hasSlots && ((plan) => plan.slotCount),
  });
  draw("demand-cost", "Cost", 0, {
    found: (plan) => plan.cost,
    bound: (plan) => plan.costBound,
    unverified: (plan) => plan.unverified?.cost,
  });
  fill("demand-legend",
    legendEntry("stroke", isVerified ? "with traffic" : "the fleet found", "var(--accent)"),
    isVerified && legendEntry("dashed", "without traffic"),
    legendEntry("", "down to the lower bound", "var(--wash)"),
    hasSlots && legendEntry("stroke", "charger slots", "var(--good)"));

  const rows = plans.map((plan, index) => [
    choosing(index, choose),
    exactPercent(shares[index]),
    `${figure(plan.served)} of ${figure(plan.scene.tasks.length)}`,
    figure(plan.robots.length),
    ...(isVerified ? [plan.unverified && figure(plan.unverified.robots)] : []),
    plan.robotsBound && figure(plan.robotsBound),
    figure(plan.slotCount),
    figure(plan.cost),
    fleetChips(plan.fleet),
  ]);
  const headings = ["#Demand", "#Tasks", "#Robots", ...(isVerified ? ["#Without traffic"] : []), "#At least", "#Slots", "#Cost", "Fleet"];
  fill("demands", table(headings, rows));
}
