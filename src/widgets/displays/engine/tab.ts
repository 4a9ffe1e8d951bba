/* A site builder puts pasted HTML in a frame that is as small as its content. No dialog fits there. */
import { attempt } from '../../../base/promises';
import { listen } from '../../../base/signals';
import { hasLayout } from '../../../dom/layout';

// Pixels.
const LEAST_SIDE = 240;

/** Gives an empty tab of the site's origin, if this page needs one and may open it. */
export function openTabIfCramped(title: string, onClosed: () => void): Window | undefined {
  const tab = hasLayout() && parent !== window && Math.min(innerWidth, innerHeight) < LEAST_SIDE && open();
  // A sandbox may keep us out of it.
  const page = tab && attempt(() => tab.document);
  if (!tab || !page) return void (tab && tab.close());
  page.title = title;
  page.head.append(Object.assign(page.createElement('meta'), { name: 'viewport', content: 'width=device-width' }));
  page.body.style.cssText = 'display:grid;max-width:720px;min-height:100vh;margin:auto';
  listen(tab, 'pagehide', onClosed);
  return tab;
}
