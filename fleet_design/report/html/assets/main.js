// Reads the content, and shows one of its plans at a time.

/** Swap names and indices for what they stand for, and add the totals that several views need. */
function link(plan, scene, site) {
  scene.typeNamed ??= new Map(scene.types.map((type) => [type.name, type]));
  scene.totalReward ??= sum(scene.tasks, (task) => task.reward);
  const stops = plan.robots.flatMap((robot) => robot.stops);
  for (const entry of [...stops, ...plan.unserved]) entry.task = scene.tasks[entry.task];
  for (const entry of [...plan.robots, ...plan.fleet, ...(plan.routes ?? [])]) entry.type = scene.typeNamed.get(entry.type);
  const [end, slotCount] = [most(plan.robots, (robot) => robot.end), sum(plan.slots, (slot) => slot.count)];
  return { ...plan, scene, site, served: stops.length, end, slotCount };
}

/** Pointing at the row of a robot or a flow, or at a lane, fades the others on the map. */
function highlight(key) {
  let shown;
  document.addEventListener("pointerover", (event) => {
    const wanted = event.target.closest(`tr[data-${key}], .lane[data-${key}]`)?.dataset[key];
    if (wanted === shown) return;
    shown = wanted;
    for (const layer of document.querySelectorAll(`#map [data-${key}]`)) {
      layer.classList.toggle("faded", wanted !== undefined && layer.dataset[key] !== wanted);
    }
  });
}

function drawTimes(plan, seek) {
  byId("window").hidden = true;
  if (plan.robots.length) return (plan.robots[0].spans ? drawLanes : drawTimeline)(plan, seek);
  fill("timeline", "No robot is deployed.");
  fill("timeline-legend");
  return () => {};
}

function show({ sites, scenes, sweep, demand, days, advice, run, spread, ...content }) {
  // There is a scene, or a site, for each plan, or else one that all share.
  const plans = content.plans.map((plan, index) => link(plan, scenes[index] ?? scenes[0], sites[index] ?? sites[0]));
  inTasks = scenes.every((scene) => scene.hasUnitRewards);
  const [clock, lookAt] = [makeClock(), makeCamera()];

  function choose(index) {
    const plan = plans[index];
    for (const choice of document.querySelectorAll(".choice")) {
      choice.classList.toggle("chosen", Number(choice.dataset.plan) === index);
    }
    if (sweep) fill("chosen", `The plan for a budget of ${figure(plan.budget)}`);
    else if (demand) fill("chosen", `The plan for ${exactPercent(demand.shares[index])} demand`);
    else if (days) fill("chosen", `The plan for ${days.names[index]}`);
    else if (!run) fill("lede", describePlan(plan));
    fill("assumptions", plan.scene.assumptions);
    if (run) showRun(run, plan);
    else showSummary(plan, Boolean(days));
    showFleet(plan);
    showRobots(plan, run ? RUN_COLUMNS : plannedColumns(plan, advice));
    if (advice) showAdvice(plan, advice);
    showUsage(plan);
    showFlows(plan);
    showUnserved(plan);
    const map = drawMap(plan);
    // Whole tours show at their end, a shift is busy in its middle, and a replay starts at 0.
    const time = run ? 0 : plan.routes ? plan.end / 2 : plan.end;
    clock.attach(plan, time, map.moveTo, drawTimes(plan, clock.seek));
    lookAt(plan.site.frame, map.onScale);
  }

  ["robot", "flow"].forEach(highlight);
  if (spread) showSpread(spread);
  if (days) showDays(days, plans, choose);
  if (demand) {
    showDemand(demand, plans, choose);
    return choose(Math.max(0, countUpTo(demand.shares, 1) - 1));
  }
  if (!sweep) return choose(0);
  showSweep(sweep, plans, choose);
  const affordable = plans.filter((plan) => plan.budget <= (sweep.missionBudget ?? Infinity));
  return choose(sweep.cover?.plan ?? Math.max(0, affordable.length - 1));
}

/** Large content is JSON that has been through gzip and base64. */
function unpack(text) {
  const packed = atob(text);
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const data = byId("data").textContent;
if (data.startsWith("{")) show(JSON.parse(data));
else unpack(data).then(show);
