/*
 * Every page in a sandbox has the same origin, `null`. So a host starts the `html` that it writes with a secret key, and
 * the guest repeats the key in its signals. A page that the frame goes on to does not have it.
 */
const MARK = 'xdm-key:';

export const createSecret = (): string => crypto.getRandomValues(new Uint32Array(4)).join();

/** A comment may come before the doctype. */
export const withKey = (html: string, key: string): string => `<!--${MARK}${key}-->${html}`;

export const isMadeFromHtml = (): boolean => location.href.startsWith('about:srcdoc');

export const readKey = (): string | undefined =>
  isMadeFromHtml() ? document.firstChild?.nodeValue?.split(MARK)[1] : undefined;
