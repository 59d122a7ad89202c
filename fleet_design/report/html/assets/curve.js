// A sweep: the curve of reward against budget, and the same as a table.

function showSweep(sweep, plans, choose) {
  const { tasks, totalReward } = plans[0].scene;
  const highest = most(plans, (plan) => plan.reward);
  const best = plans.find((plan) => plan.reward >= highest);
  fill("lede",
    `${counted(plans.length, "budget")} for ${counted(tasks.length, "task")}. `,
    `The most that they buy is ${percent(best.reward / totalReward)} of the ${rewardWord()}, `,
    `from a budget of ${figure(best.budget)}. `,
    !sweep.complete && "The sweep was cut short.");
  fill("curve-title", `${rewardHeading()} against budget`);
  drawCurve(sweep, plans, choose);

  const isVerified = plans.some((plan) => plan.unverified);
  const rows = plans.map((plan, index) => {
    const gain = index ? plan.reward - plans[index - 1].reward : 0;
    return [
      choosing(index, choose),
      figure(plan.budget),
      figure(plan.reward),
      gain > 1e-8 && `+${figure(gain)}`,
      ...(isVerified ? [plan.unverified && figure(plan.unverified.reward)] : []),
      [...[fleetChips(plan.fleet)].flat(), plan.slotCount && counted(plan.slotCount, "slot")],
    ];
  });
  fill("budgets", table(["#Budget", `#${rewardHeading()}`, "#Gain", ...(isVerified ? ["#Without traffic"] : []), "Fleet"], rows));
  if (isVerified) {
    fill("curve-legend", legendEntry("stroke", "with traffic", "var(--accent)"), legendEntry("dashed", "without traffic"));
  }
  if (sweep.cover) fill("cover", sweep.cover.detail).classList.toggle("missed", sweep.cover.plan === null);
}

function drawCurve({ cover }, plans, choose) {
  const high = plans.at(-1).budget || 1;
  const low = plans[0].budget > high / 2 && plans.length > 1 ? plans[0].budget : 0;
  const chart = makeChart("curve", { low, high, across: "Budget" },
    { highest: plans[0].scene.totalReward || 1, upwards: rewardHeading() });
  const rewards = plans.map((plan) => [plan.budget, plan.reward]);
  const unverified = plans.filter((plan) => plan.unverified).map((plan) => [plan.budget, plan.unverified.reward]);
  chart.draw(
    chart.band(rewards, plans.map((plan) => [plan.budget, plan.bound ?? plan.reward])),
    cover && [
      chart.rule(cover.reward, "goal"),
      chart.label(CHART.left + 6, chart.y(cover.reward) + 15, "start", `${figure(100 * cover.share)}% of the ${rewardWord()}`, "goal-label"),
    ],
    unverified.length && chart.line(unverified, "unverified"),
    chart.line(rewards),
    chart.choices(rewards,
      (index) => choosing(index, choose, index === cover?.plan ? "cover" : ""),
      (index) => [`Budget ${figure(plans[index].budget)}`, describePlan(plans[index])]));
}
