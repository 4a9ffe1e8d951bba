/*
 * A browser paints a frame opaque if its guest uses another colour scheme. So a frame is light, which suits any guest,
 * until this conversation:
 *
 *   guest → rpc.followScheme   It has a dark scheme too. The frame takes the site's from then on.
 *   host  → rpc.scheme         The frame's scheme, now and at each change. WebKit does not pass that on by itself.
 */
import { matchesMedia } from '../../dom/layout';
import { PREFERS_DARK } from '../../dom/watch';

export const FOLLOW_SCHEME = 'rpc.followScheme';
export const SCHEME = 'rpc.scheme';

/** The schemes that the page gives `element`. */
export function schemesOf(element: Element): { dark: boolean; light: boolean } {
  const { colorScheme } = getComputedStyle(element);
  const meta = element.ownerDocument.querySelector<HTMLMetaElement>('meta[name=color-scheme i]');
  const names = `${colorScheme === 'normal' ? meta?.content : colorScheme}`.toLowerCase();
  return { dark: names.includes('dark'), light: names.includes('light') };
}

export const preferredScheme = (): string => (matchesMedia(PREFERS_DARK) ? 'dark' : 'light');
