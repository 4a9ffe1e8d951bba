import { noop } from '../base/promises';

/** Overrides styles until the returned function is called. An animation does it without touching the DOM. */
export function overrideStyle(element: Element, style: Keyframe, composite?: 'add'): () => void {
  // jsdom and happy-dom have no animations, and draw nothing.
  if (!element.animate) return noop;
  const animation = element.animate([style, style], { fill: 'both', composite });
  // Browsers remove a finished animation once another has the same properties, unless it is persisted.
  animation.persist();
  return () => animation.cancel();
}

/** Gives one of the platform's members another value, until the returned function is called. */
export function replaceMember(owner: object, name: string, value: unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  Reflect.defineProperty(owner, name, { value, configurable: true, writable: true });
  return () => {
    // Another script may have replaced it since, or we may have put it back already.
    if (Object.getOwnPropertyDescriptor(owner, name)?.value !== value) return;
    if (own) Object.defineProperty(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  };
}

/** Whether the colour scheme that `element` ends up with is dark. No property says so, but the system's colours do. */
export function isDark(element: Element): boolean {
  const undo = overrideStyle(element, { outlineColor: 'Canvas' });
  const { outlineColor } = getComputedStyle(element);
  undo();
  return Number(/\d+/.exec(outlineColor)) < 128;
}
