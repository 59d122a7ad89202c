// Reads the content, and shows one of its plans at a time.

/** Swap names and indices for what they stand for, and add the totals that several views need. */
function link(plan, scene) {
  scene.typeNamed ??= new Map(scene.types.map((type) => [type.name, type]));
  scene.totalReward ??= sum(scene.tasks, (task) => task.reward);
  const stops = plan.robots.flatMap((robot) => robot.stops);
  for (const entry of [...stops, ...plan.unserved]) entry.task = scene.tasks[entry.task];
  for (const robot of plan.robots) {
    robot.type = scene.typeNamed.get(robot.type);
    robot.batteryUse = robot.duration / (robot.type.battery ?? Infinity);
  }
  const fleet = scene.types.flatMap((type) => {
    const robots = plan.robots.filter((robot) => robot.type === type);
    return robots.length ? { type, count: robots.length, seconds: sum(robots, (robot) => robot.duration) } : [];
  });
  return { ...plan, scene, fleet, served: stops.length, end: most(plan.robots, (robot) => robot.duration) };
}

/** Pointing at a robot's row or lane fades the other robots on the map. */
function highlightRobots() {
  document.addEventListener("pointerover", (event) => {
    const robot = event.target.closest("tr[data-robot], .lane[data-robot]")?.dataset.robot;
    for (const layer of document.querySelectorAll("#map [data-robot]")) {
      layer.classList.toggle("faded", robot !== undefined && layer.dataset.robot !== robot);
    }
  });
}

function main() {
  const { scenes, sweep, days, advice, ...content } = JSON.parse(byId("data").textContent);
  const plans = content.plans.map((plan, index) => link(plan, scenes[days ? index : 0]));
  const [clock, lookAt] = [makeClock(), makeCamera()];

  function choose(index) {
    const plan = plans[index];
    for (const choice of document.querySelectorAll(".choice")) {
      choice.classList.toggle("chosen", Number(choice.dataset.plan) === index);
    }
    if (sweep) fill("chosen", `The plan for a budget of ${figure(plan.budget)}`);
    else if (days) fill("chosen", `The plan for ${days.names[index]}`);
    else fill("lede", describePlan(plan));
    showSummary(plan, Boolean(days));
    showFleet(plan);
    showRobots(plan, advice);
    if (advice) showAdvice(plan, advice);
    showUnserved(plan);
    clock.attach(plan, drawMap(plan), drawTimeline(plan, clock.seek));
    lookAt(plan.scene.frame);
  }

  highlightRobots();
  if (days) showDays(days, plans, choose);
  if (!sweep) return choose(0);
  showSweep(sweep, plans, choose);
  const affordable = plans.filter((plan) => plan.budget <= (sweep.missionBudget ?? Infinity));
  return choose(sweep.cover?.plan ?? Math.max(0, affordable.length - 1));
}

main();
