/** Overrides styles until the returned function is called. An animation does it without touching the DOM. */
export function overrideStyle(elements: Element[], style: Keyframe): () => void {
  const animations = elements.map((element) => element.animate([style, style], { fill: 'both' }));
  return () => animations.forEach((animation) => animation.cancel());
}
