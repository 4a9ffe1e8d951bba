// Growing at every resize, with no other cause, this many times in a row is a runaway.
const RUNAWAY_ROUNDS = 3;

/**
 * The last resort, for content that answers each resize with a new height and that no element can be blamed for.
 * Returns a function from the height that the content needs to the height to ask for.
 */
export function createFeedbackBreaker(warn: () => void): (needed: number, onlyViewportChanged: boolean) => number {
  let last = { viewport: 0, needed: 0 };
  // The heights needed since the content last changed by itself.
  let answers: number[] = [];
  let growingRounds = 0;
  // How far endlessly growing content overflows. The guest scrolls that much.
  let surplus = 0;
  // A cycle is held at its tallest, for as long as the content needs what it needs there.
  let held: { height: number; needed: number } | undefined;

  function cutRunaway(needed: number, growth: number, isAnswer: boolean): void {
    if (growth > 0)
      growingRounds = isAnswer && needed > innerHeight && needed - last.needed > growth * 0.9 ? growingRounds + 1 : 0;
    if (needed <= innerHeight) surplus = 0;
    else if (growth && (surplus || growingRounds >= RUNAWAY_ROUNDS)) {
      surplus = needed - innerHeight;
      warn();
    }
  }

  function holdCycle(needed: number, isAnswer: boolean): void {
    if (held && isAnswer) held.needed = needed;
    if (needed === last.needed || held?.needed === needed) return;
    held = undefined;
    if (!isAnswer) answers = [];
    const cycle = answers.includes(needed) ? answers.slice(answers.indexOf(needed)) : [needed];
    answers.push(needed);
    // Heights one pixel apart come from our own probe or from rounding, and are no cycle.
    if (Math.max(...cycle) - Math.min(...cycle) > 1) {
      held = { height: Math.max(...cycle), needed };
      warn();
    }
  }

  return (needed, onlyViewportChanged) => {
    const growth = innerHeight - last.viewport;
    const isAnswer = onlyViewportChanged && !!growth;
    holdCycle(needed, isAnswer);
    cutRunaway(needed, growth, isAnswer);
    last = { viewport: innerHeight, needed };
    return Math.max(held?.height ?? 0, needed - surplus);
  };
}
