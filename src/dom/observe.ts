/** Runs `task` when `container` comes near the viewport. Returns a canceller. */
export function whenNear(container: Element | ShadowRoot, task: () => void): () => void {
  const observer = new IntersectionObserver(
    (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      task();
    },
    { rootMargin: '400px' },
  );
  observer.observe(container.nodeType === Node.ELEMENT_NODE ? (container as Element) : (container as ShadowRoot).host);
  return () => observer.disconnect();
}

export function watchSize(elements: Element[], onChange: () => void): () => void {
  const observer = new ResizeObserver(onChange);
  for (const element of elements) observer.observe(element);
  return () => observer.disconnect();
}
