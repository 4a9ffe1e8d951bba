import { listen, stopAll } from '../base/signals';
import { watchMedia } from './css';
import { parentOf } from './tree';

export const PREFERS_DARK = '(prefers-color-scheme: dark)';

/**
 * Calls `listener` when the styles that `element` inherits may have changed: by an attribute above it, a stylesheet, a
 * media query or a transition. It costs nothing on a still page. Returns a stopper.
 */
export function watchStyles(element: Element, listener: () => void): () => void {
  let frame = 0;
  // Once a frame, when the browser works out the styles anyway.
  const onChange = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(listener);
  };
  const { ownerDocument } = element;
  const observer = new MutationObserver(onChange);
  const ancestors: unknown[] = [];
  for (let at: Element | null = element; at; at = parentOf(at)) {
    ancestors.push(at);
    // Routers put a new body in the root, and themes put styles in the body.
    observer.observe(at, { attributes: true, childList: true });
  }
  for (const holder of ownerDocument.querySelectorAll('head,body style,body link'))
    observer.observe(holder, { subtree: true, childList: true, attributes: true, characterData: true });
  const stops = [
    () => observer.disconnect(),
    () => cancelAnimationFrame(frame),
    watchMedia(PREFERS_DARK, onChange),
    listen(window, 'resize', onChange),
    listen(ownerDocument, 'load', ({ target }: Event) => (target as Element).localName === 'link' && onChange(), true),
    listen(ownerDocument, 'transitionend', ({ target }: Event) => ancestors.includes(target) && onChange(), true),
    // A switch may be a checkbox that a `:has()` rule looks at.
    listen(ownerDocument, 'change', onChange, true),
  ];
  return () => stopAll(stops);
}
