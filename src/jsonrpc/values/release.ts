// One function can be live on several links. Each registers how to let go of it.
const releasers = /* @__PURE__ */ new WeakMap<object, Set<() => void>>();

/** Returns the remover. */
export function onRelease(value: object, releaser: () => void): () => void {
  const group = releasers.get(value) ?? new Set();
  releasers.set(value, group.add(releaser));
  return () => group.delete(releaser);
}

/**
 * Frees a function that crossed a link, on both sides; later calls to it reject. Either side may do it:
 * pass the function you sent or the one you received. Anything else is ignored.
 */
export function release(fn: (...args: never[]) => unknown): void {
  releasers.get(fn)?.forEach((releaser) => releaser());
}
