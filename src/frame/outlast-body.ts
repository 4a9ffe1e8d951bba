/**
 * Keeps a frame that nobody gave a container in the page, when a router such as Turbo replaces or rewrites the body.
 * It moves out of the body, so this happens once at most. Returns a stopper.
 */
export function outlastBody(iframe: HTMLIFrameElement): () => void {
  const { documentElement: root, body } = document;
  // If the frame goes and this stays, a script removed the frame on purpose, and it is not put back.
  const marker = new Comment();
  const observer = new MutationObserver(() => {
    if (iframe.isConnected) return;
    if (!marker.isConnected) root.append(iframe);
    stop();
  });

  function stop(): void {
    observer.disconnect();
    marker.remove();
  }

  iframe.before(marker);
  for (const parent of [root, body]) observer.observe(parent, { childList: true });
  return stop;
}
