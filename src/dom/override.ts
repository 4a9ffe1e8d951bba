/** Overrides styles until the returned function is called. An animation does it without touching the DOM. */
export function overrideStyle(element: Element, style: Keyframe): () => void {
  const animation = element.animate([style, style], { fill: 'both' });
  return () => animation.cancel();
}
