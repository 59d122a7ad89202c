// The time slider and its play button.

const PLAY_SECONDS = 20; // that a whole mission takes to play

function makeClock() {
  const slider = byId("time");
  let plan, followers, playing = null;

  function show(wanted) {
    const time = Math.min(Math.max(wanted, 0), plan.end);
    slider.value = time;
    const done = sum(plan.robots, (robot) => robot.stops.filter((stop) => stop.start <= time).length);
    fill("now", `${duration(time)} · ${figure(done)} served`);
    followers.forEach((follow) => follow(time));
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = null;
    fill("play", "Play");
  }

  function play() {
    const from = slider.valueAsNumber < 0.999 * plan.end ? slider.valueAsNumber : 0;
    const began = performance.now();
    const step = () => {
      const time = from + (plan.end * (performance.now() - began)) / (1000 * PLAY_SECONDS);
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
    /** Start at the end, where the whole of every tour shows. */
    attach(newPlan, ...newFollowers) {
      [plan, followers] = [newPlan, newFollowers];
      slider.max = plan.end;
      seek(plan.end);
    },
  };
}
