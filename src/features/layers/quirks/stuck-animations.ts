// Milliseconds. An animation usually waits for one frame.
const LONGEST_WAIT = 250;

const pendingSince = /* @__PURE__ */ new WeakMap<Animation, number>();

/** On a busy device, Chromium may never start the transitions that begin as the frame is lifted. Their dialog stays unseen. */
export function startStuckAnimations(): void {
  const now = performance.now();
  for (const animation of document
    .getAnimations()
    .filter(({ pending, playState }) => pending && playState === 'running')) {
    if (!pendingSince.has(animation)) pendingSince.set(animation, now);
    else if (now - Number(pendingSince.get(animation)) > LONGEST_WAIT)
      animation.startTime = document.timeline.currentTime;
  }
}
