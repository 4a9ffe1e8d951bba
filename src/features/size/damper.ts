/*
 * Brings the frame to rest under content that answers each resize, however late. content/feedback.ts cuts the loops that
 * it can see at once. An answer from a timer or a framework looks like any other change, so this goes by trial: after a
 * long run of resizes it holds the frame still. Content that then goes on changing was not answering.
 */

// Milliseconds. A change this soon after a resize may be an answer to it.
const SLOWEST_ANSWER = 1000;
// Milliseconds. Content that moves only one way is taken to move by itself sooner, so that streamed text stalls little.
const QUICK_ANSWER = 300;
// Resizes in a row, and changes of direction among them, after which the frame is held still.
const MOST_STEPS = 30;
const MOST_TURNS = 6;
// Resizes that content gets once it has shown that it moves by itself.
const EXTRA_STEPS = 10 * MOST_STEPS;

export interface Damper {
  /** Gives the height to ask for. `isAnimated` says that an animation explains a run of steps. */
  limit(wanted: number, now: number, isAnimated?: boolean): number;
  /** Whether time alone may change the last answer. */
  isUndecided(): boolean;
  /** The visitor or the site has done something, which explains what comes next. */
  reset(): void;
}

export function createDamper(): Damper {
  let height: number | undefined;
  let lastWanted: number | undefined;
  let [resizedAt, changedAt] = [-Infinity, -Infinity];
  let [steps, turns, direction, trials] = [0, 0, 0, 0];
  let isUndecided = false;

  function reset(): void {
    steps = turns = trials = 0;
  }

  function resize(wanted: number, now: number, isAnimated?: boolean): number {
    const step = wanted - (height ?? wanted);
    if (!isAnimated) steps++;
    // A step of one pixel is our own probe, and counts as no change of direction.
    if (Math.abs(step) > 1 && Math.sign(step) !== direction) [direction, turns] = [Math.sign(step), turns + 1];
    resizedAt = now;
    return (height = wanted);
  }

  function limit(wanted: number, now: number, isAnimated?: boolean): number {
    const isShaking = turns > MOST_TURNS;
    if (wanted !== lastWanted) {
      const stillFor = now - resizedAt;
      const isHeld = steps >= MOST_STEPS && !isShaking && !trials;
      const movesByItself = isHeld && stillFor > QUICK_ANSWER && changedAt > resizedAt;
      if (stillFor > SLOWEST_ANSWER && now - changedAt > SLOWEST_ANSWER) reset();
      else if (movesByItself) steps = -EXTRA_STEPS;
      [lastWanted, changedAt] = [wanted, now];
    }
    isUndecided = false;
    if (wanted === height) return wanted;
    if (height === undefined || (steps < MOST_STEPS && turns <= MOST_TURNS)) return resize(wanted, now, isAnimated);

    // A held frame follows the content once more when that settles, and up to three times if content is cut off.
    const mayTry = trials < (wanted > height ? 3 : 1);
    const isSettled = now - changedAt >= SLOWEST_ANSWER;
    const isCut = isShaking && wanted > height && now - resizedAt >= QUICK_ANSWER;
    isUndecided = mayTry && !isSettled && !isCut;
    if (!mayTry || isUndecided) return height;
    trials++;
    return resize(wanted, now);
  }

  return { limit, isUndecided: () => isUndecided, reset };
}
