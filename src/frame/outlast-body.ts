/**
 * Keeps a frame that nobody gave a container in the page, when a router such as Turbo replaces or rewrites the body.
 * It moves out of the body, so this happens once at most. Returns a stopper.
 */
export function outlastBody(iframe: HTMLIFrameElement): () => void {
  const { documentElement: root, body } = document;
  // A script that takes the frame and leaves this means the frame, and has the last word.
  const witness = new Comment();
  const observer = new MutationObserver(() => {
    if (iframe.isConnected) return;
    if (!witness.isConnected) root.append(iframe);
    stop();
  });

  function stop(): void {
    observer.disconnect();
    witness.remove();
  }

  iframe.before(witness);
  for (const parent of [root, body]) observer.observe(parent, { childList: true });
  return stop;
}
