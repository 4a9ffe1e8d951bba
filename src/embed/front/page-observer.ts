// Milliseconds between checks of a page that keeps changing. The observer is off in between, so it costs nothing.
const SCAN_DELAY = 50;

export type Observe = (node: Node, options: MutationObserverInit) => void;

/** Calls `scan` soon after a change to any node that it observes. By then it has stopped observing all of them. */
export function createPageObserver(scan: () => void): Observe {
  let isDue = false;
  const observer = new MutationObserver(() => {
    observer.disconnect();
    isDue = true;
    setTimeout(() => {
      isDue = false;
      scan();
    }, SCAN_DELAY);
  });
  return (node, options) => isDue || observer.observe(node, options);
}

/** Nodes that come and go, and changes of the attribute that declares a container. */
export const containerChanges = (attribute: string): MutationObserverInit => ({
  subtree: true,
  childList: true,
  attributeFilter: [attribute],
});
