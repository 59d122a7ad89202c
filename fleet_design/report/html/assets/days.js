// Several days: the one fleet, and what it does on each.

function showDays(days, plans, choose) {
  const fleet = days.fleet.map(([name, count]) => ({ type: plans[0].scene.typeNamed.get(name), count }));
  const share = sum(plans, (plan) => plan.reward) / sum(plans, (plan) => plan.scene.totalReward);
  fill("lede",
    `A fleet of ${counted(sum(fleet, ({ count }) => count), "robot")} serves ${percent(share)} of the `,
    `${rewardWord()} over ${counted(plans.length, "day")}. It costs ${figure(days.purchaseCost)} to buy`,
    days.operatingCost ? `, and ${figure(days.operatingCost)} to run on all the days.` : ".");
  fill("days-fleet", fleetChips(fleet),
    days.slots.map(([id, count]) => html("span", { class: "chip" }, `${counted(count, "charger slot")} at ${id}`)));

  const rows = plans.map((plan, index) => [
    choosing(index, choose),
    days.names[index],
    `${figure(plan.served)} of ${figure(plan.scene.tasks.length)}`,
    ...ifRewards([`${figure(plan.reward)} of ${figure(plan.scene.totalReward)}`, meter(plan.reward / plan.scene.totalReward)]),
    fleetChips(plan.fleet),
  ]);
  fill("days-table", table(["Day", "#Tasks", ...ifRewards("#Reward"), "Robots out"], rows));
}
