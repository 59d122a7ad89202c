// Numbers, times and tasks in words, and round numbers for axes.

function figure(value) {
  const digits = Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 };
  return value.toLocaleString("en", digits);
}

/** Rounded down, so that 100% means all. */
const percent = (share) => `${Math.floor(100 * (share || 0) + 1e-7)}%`;
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Where every reward is 1, the page speaks of tasks. It is set once the content has been read. */
let inTasks = false;
const rewardWord = () => (inTasks ? "tasks" : "reward");
const rewardHeading = () => (inTasks ? "Tasks" : "Reward");
/** For a column or a tile that would only repeat the number of tasks. */
const ifRewards = (...items) => (inTasks ? [] : items);

function duration(seconds) {
  if (seconds < 600) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  const whole = Math.round(seconds / 60);
  return whole < 120 ? `${whole} min` : `${Math.floor(whole / 60)} h ${whole % 60} min`;
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10, 20].find((digit) => digit * decade >= least);
}

function ticks(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function describeTask(task, ...more) {
  return [
    task.id,
    ...more,
    task.requirements.length && `needs ${task.requirements.join(", ")}`,
    task.release && `released at ${duration(task.release)}`,
    task.deadline !== null && `deadline ${duration(task.deadline)}`,
    ...ifRewards(`reward ${figure(task.reward)}`),
  ];
}

const describeStop = (robot, stop) =>
  describeTask(stop.task, `${robot.name} starts it at ${duration(stop.start)}`);

/** Hours, minutes and seconds, as a clock that started with the mission shows them. */
function clockTime(seconds) {
  const whole = Math.round(seconds);
  const two = (part) => String(Math.floor(part) % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

const minutes = (seconds) => (seconds === null ? "–" : `${(seconds / 60).toFixed(1)} min`);
const nearestPercent = (share) => `${Math.round(100 * (share || 0))}%`;
const exactPercent = (share) => `${figure(100 * share)}%`;
