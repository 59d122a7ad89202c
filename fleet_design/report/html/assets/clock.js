// The time slider and its play button.

const SPEEDS = [1, 3, 10, 30, 100, 300, 1000]; // times real time
const PLAY_SECONDS = 45; // within which a short mission plays, at first
const FASTEST_AT_FIRST = 30; // beyond which the eye cannot follow a robot

function makeClock() {
  const slider = byId("time");
  fill("speed", SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`)));
  let plan, starts, followers, playing = null;

  function show(wanted) {
    const time = Math.min(Math.max(wanted, 0), plan.end);
    slider.value = time;
    const now = plan.end < 600 ? duration(time) : clockTime(time);
    fill("now", `${now} · ${figure(countUpTo(starts, time))} served`);
    followers.forEach((follow) => follow(time));
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = null;
    fill("play", "Play");
  }

  function play() {
    let time = slider.valueAsNumber < 0.999 * plan.end ? slider.valueAsNumber : 0;
    let shown = performance.now();
    const step = () => {
      const now = performance.now();
      time += (byId("speed").value * (now - shown)) / 1000;
      shown = now;
      show(time);
      if (time < plan.end) playing = requestAnimationFrame(step);
      else pause();
    };
    fill("play", "Pause");
    step();
  }

  function seek(time) {
    pause();
    show(time);
  }

  // The slider rounds its value, which at the far end must still mean that all is done.
  slider.addEventListener("input", () => seek(slider.valueAsNumber * (1 + 1e-12)));
  byId("play").addEventListener("click", () => (playing === null ? play() : pause()));
  return {
    seek,
    attach(newPlan, time, ...newFollowers) {
      [plan, followers] = [newPlan, newFollowers];
      starts = Float64Array.from(plan.robots.flatMap((robot) => robot.stops), (stop) => stop.start).sort();
      slider.max = plan.end;
      byId("speed").value = SPEEDS.find((speed) => speed >= Math.min(plan.end / PLAY_SECONDS, FASTEST_AT_FIRST));
      seek(time);
    },
  };
}
