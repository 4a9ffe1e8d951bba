import { realm } from '../../core/realm';

/** Returns the remover. */
export function onRelease(value: object, releaser: () => void): () => void {
  const { releasers } = realm();
  const group = releasers.get(value) ?? new Set();
  releasers.set(value, group.add(releaser));
  return () => group.delete(releaser);
}

/**
 * Frees a function that crossed a link, on both sides; later calls to it reject. Either side may do it:
 * pass the function you sent or the one you received. Anything else is ignored.
 */
export function release(fn: (...args: never[]) => unknown): void {
  realm()
    .releasers.get(fn)
    ?.forEach((releaser) => releaser());
}
