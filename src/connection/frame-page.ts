/* What can be told of a frame's page, and done to it, from outside. */
import { parseUrl } from '../base/url';

/** No page, or the stand-in that lazy loaders and consent tools put in `src`. */
export const isBlank = ({ src, srcdoc }: HTMLIFrameElement): boolean => !srcdoc && /^(about:|data:|$)/.test(src);

/** The URL that such a tool keeps aside, in an attribute like `data-src`, until it lets the frame load. */
export function heldUrl(iframe: HTMLIFrameElement): string | undefined {
  const held = [...iframe.attributes].find(({ name, value }) => name !== 'src' && name.includes('src') && value);
  return isBlank(iframe) && held ? parseUrl(held.value, iframe.baseURI)?.href : undefined;
}

/** The URL that the frame shows, or is going to. */
export const urlOf = (iframe: HTMLIFrameElement): string =>
  heldUrl(iframe) ?? ((!iframe.srcdoc && iframe.src) || 'about:blank');

/** Whether the frame's own sandbox leaves its pages with no origin. */
export const isOpaque = (iframe: HTMLIFrameElement): boolean =>
  iframe.hasAttribute('sandbox') && !/(^|\s)allow-same-origin(\s|$)/i.test(`${iframe.getAttribute('sandbox')}`);

/** Whether this page is in such a sandbox, which its frames inherit. Files and data URLs have no origin anyway. */
export const isPageSandboxed = (): boolean => self.origin === 'null' && !['file:', 'data:'].includes(location.protocol);

/** False for an opaque frame, since even its empty page is unreadable. */
export const hasPage = (iframe: HTMLIFrameElement): boolean =>
  !!iframe.contentWindow && !isOpaque(iframe) && iframe.contentDocument?.URL !== 'about:blank';

/** Putting a frame back in its place leaves the history alone, and works for a URL with a fragment. */
export function reloadFrame(iframe: HTMLIFrameElement): void {
  if (!isBlank(iframe)) iframe.parentNode?.insertBefore(iframe, iframe.nextSibling);
}
