const NEAR = '400px';

/** The element that stands for a container in layout. */
export const boxOf = (container: Element | ShadowRoot): Element =>
  container.nodeType === Node.ELEMENT_NODE ? (container as Element) : (container as ShadowRoot).host;

/** Runs `task` when `container` comes near the viewport. Returns a canceller. */
export function whenNear(container: Element | ShadowRoot, task: () => void): () => void {
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      task();
    },
    // The first reaches past the viewport, the second past any scroller in between.
    { rootMargin: NEAR, scrollMargin: NEAR } as IntersectionObserverInit,
  );
  observer.observe(boxOf(container));
  return () => observer.disconnect();
}

export function watchSize(elements: Element[], onChange: () => void): () => void {
  const observer = new ResizeObserver(onChange);
  for (const element of elements) observer.observe(element);
  return () => observer.disconnect();
}
