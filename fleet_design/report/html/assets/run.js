// A simulated run: the verdict on it, and the spread of the disturbed runs.

const BINS = 20;

const RUN_COLUMNS = {
  "#Tasks": (robot) => figure(robot.stops.length),
  "#In traffic": (robot) => duration(robot.waited),
  "#Due home": (robot) => clockTime(robot.due),
  "#Home": (robot) => (robot.home !== null ? clockTime(robot.home) : robot.state === "failed" ? "lost" : "not yet"),
};

function showRun(run, plan) {
  const [onTime, touches] = [run.promised - run.missed, run.contacts + run.collisions];
  fill("lede",
    html("b", { class: run.isClean ? "good" : "bad" }, run.isClean ? "Clean run. " : "Not clean. "),
    `A fleet of ${counted(plan.robots.length, "robot")} served ${figure(onTime)} of `,
    `${counted(run.promised, "promised task")} on time${touches ? "" : ", and nothing touched"}. `,
    run.missed && !plan.timeMargin && "This plan has no allowance for traffic; plan --verify chooses one.");
  fill("unserved-title", "Late and unserved tasks");
  if (run.faults.length) fill("faults", run.faults.map((fault) => html("li", {}, fault)));

  const waited = sum(plan.robots, (robot) => robot.waited);
  const held = waited / totalOf(secondsSpent(plan.robots)) || 0;
  const due = most(plan.robots, (robot) => robot.due);
  fill("summary",
    tile("On time", figure(onTime), `of ${figure(run.promised)} promised`, meter(onTime / run.promised),
      run.missed ? `${figure(run.missed)} late or missed, listed below` : "Every one"),
    tile("Touches", figure(touches), "", meter(0),
      `${figure(run.contacts)} between robots, ${figure(run.collisions)} with obstacles`),
    tile("Held by traffic", `${(100 * held).toFixed(1)}%`, "of the time out", meter(held),
      `${duration(waited)} over all robots`),
    tile("Ended after", duration(plan.end), "", meter(Math.min(1, plan.end / due)),
      `Due at ${duration(due)}; ${counted(run.replans, "new plan")} on the way`));
}

function showSpread({ runs, complete, mean, deviation, median }) {
  const share = (value) => `${(Math.floor(1000 * value + 1e-7) / 10).toFixed(1)}%`;
  const worstFirst = [...runs].sort((a, b) => a.on_time - b.on_time);
  const width = roundStep(Math.max(1 - worstFirst[0].on_time, 0.02) / BINS);
  const counts = Array(Math.min(BINS, Math.round(1 / width))).fill(0);
  // Counted down from 100%, which the first bin includes.
  for (const run of runs) counts[Math.min(counts.length - 1, Math.floor((1 - run.on_time) / width + 1e-9))]++;
  const chart = makeChart("histogram",
    { low: 1 - counts.length * width, high: 1, across: "Promised tasks on time", wording: exactPercent },
    { highest: most(counts, Number), upwards: "Runs", leastStep: 1 });
  chart.draw(counts.map((count, bin) => {
    const [from, to] = [1 - (bin + 1) * width, 1 - bin * width];
    const [x, y] = [chart.x(from) + 1, chart.y(count)];
    const bar = svg("rect", { class: "bar", x, y, width: chart.x(to) - x - 1, height: chart.y(0) - y });
    return count && explained(bar, () => [counted(count, "run"), `${share(from)} to ${share(to)} on time`]);
  }));

  const touched = runs.filter((run) => run.touches).length;
  fill("spread-summary",
    `Over ${counted(runs.length, "run")}, ${share(mean)} of the promised tasks were on time, with a standard `,
    `deviation of ${share(deviation)}. The median is ${share(median)}, and the worst ${share(worstFirst[0].on_time)}. `,
    touched ? `Something touched in ${figure(touched)} of them. ` : "Nothing touched in any. ",
    !complete && "The runs were cut short.").classList.toggle("missed", touched > 0);
  fill("runs", longTable(["#On time", "Breakdown", "#Touches", "#Ended"], worstFirst, (run) => [
    {},
    share(run.on_time),
    run.halted && `${run.halted} at ${clockTime(run.halted_at)}, ${run.for_good ? "for good" : "for a minute"}`,
    figure(run.touches),
    duration(run.elapsed),
  ]));
}
