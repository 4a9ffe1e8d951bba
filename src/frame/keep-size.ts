// A script that strips styles as soon as they appear would answer each repair with another.
const MOST_REPAIRS_A_SECOND = 5;

/**
 * Calls `repair` when the page rewrites a sized frame's whole `style`, as morphing does. A script that sets only the
 * height does so on purpose, and is left alone. Returns a stopper.
 */
export function keepSize(iframe: HTMLIFrameElement, repair: () => void): () => void {
  let repairs: number[] = [];
  const observer = new MutationObserver(() => {
    const isIntact = ['height', 'min-height', 'max-height'].some((name) => iframe.style.getPropertyPriority(name));
    const now = performance.now();
    repairs = repairs.filter((time) => now - time < 1000);
    if (isIntact || repairs.length >= MOST_REPAIRS_A_SECOND) return;
    repairs.push(now);
    repair();
  });
  observer.observe(iframe, { attributeFilter: ['style'] });
  return () => observer.disconnect();
}
