/*
 * A browser paints a frame opaque if its guest uses another colour scheme. So a frame is light, which suits any guest,
 * until this conversation:
 *
 *   guest → rpc.followScheme   It has a dark scheme too. The frame takes the site's from then on.
 *   host  → rpc.scheme         The frame's scheme, now and at each change. WebKit does not pass that on by itself.
 */
import { noop } from '../../base/promises';
import { listen, stopAll } from '../../base/signals';
import { isFramedGuest } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { isWebKit, matchesMedia, watchMedia } from '../../dom/css';
import { boxOf, PREFERS_DARK, watchStyles } from '../../dom/observe';

const FOLLOW_SCHEME = 'rpc.followScheme';
const SCHEME = 'rpc.scheme';

/** The schemes that the page gives `element`. */
function schemesOf(element: Element): { dark: boolean; light: boolean } {
  const { colorScheme } = getComputedStyle(element);
  const meta = element.ownerDocument.querySelector<HTMLMetaElement>('meta[name=color-scheme i]');
  const names = `${colorScheme === 'normal' ? meta?.content : colorScheme}`.toLowerCase();
  return { dark: names.includes('dark'), light: names.includes('light') };
}

const preferredScheme = (): string => (matchesMedia(PREFERS_DARK) ? 'dark' : 'light');

/**
 * Narrows a page that has both schemes to its frame's. WebKit's text colours ignore an animation, so this is inline.
 */
function matchFrame(scheme: string): () => void {
  const root = document.documentElement;
  const { style } = root;
  let own: string | undefined;

  function release(): void {
    if (own !== undefined && style.colorScheme === scheme) style.colorScheme = own;
    own = undefined;
  }

  function update(): void {
    release();
    const { dark, light } = schemesOf(root);
    if (dark && light && scheme !== preferredScheme()) [own, style.colorScheme] = [style.colorScheme, scheme];
    themeSwitches.takeRecords();
  }

  const themeSwitches = new MutationObserver(update);
  themeSwitches.observe(root, { attributes: true });
  update();
  const stops = [watchMedia(PREFERS_DARK, update), () => themeSwitches.disconnect(), release];
  return () => stopAll(stops);
}

export const colorSchemeGuest: Part = ({ config, dialect }) => {
  if (dialect || !isFramedGuest(config)) return;

  return ({ events, lifecycle, notify, registry }) => {
    let stopMatching = noop;

    function askToFollow(): void {
      if (lifecycle.state === 'open' && schemesOf(document.documentElement).dark) notify(FOLLOW_SCHEME);
    }

    registry.defaults.set(SCHEME, (scheme: unknown) => {
      stopMatching();
      if (isWebKit()) stopMatching = matchFrame(scheme === 'dark' ? scheme : 'light');
    });
    events.on('connect', askToFollow);
    events.on('close', () => stopMatching());
    // A stylesheet may be late.
    return listen(window, 'load', askToFollow);
  };
};

export const colorSchemeHost: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  // A scheme that the vendor chose stays.
  const isChosen = /color-?scheme/i.test(JSON.stringify(config.props?.style ?? ''));

  return ({ events, notify, registry }) => {
    let stopWatching = noop;
    const stop = (): void => stopWatching();

    registry.defaults.set(FOLLOW_SCHEME, () => {
      if (isChosen || !iframe.parentNode) return;
      const parent = boxOf(iframe.parentNode as Element | ShadowRoot);
      let sent: string | undefined;

      const follow = (): void => {
        const { dark, light } = schemesOf(parent);
        const preferred = preferredScheme();
        // On a site that names no scheme, which is light, some browsers would pass on a visitor's dark one.
        iframe.style.colorScheme = dark || preferred === 'light' ? 'inherit' : 'light';
        const scheme = !dark ? 'light' : light ? preferred : 'dark';
        if (scheme !== sent) notify(SCHEME, [(sent = scheme)]);
      };
      stop();
      stopWatching = watchStyles(parent, follow);
      follow();
    });
    events.on('disconnect', stop);
    return stop;
  };
};
