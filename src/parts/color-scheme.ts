/*
 * A browser tells a guest the colour scheme of its frame, and paints the frame opaque if the guest then uses another.
 * So a frame is light, which suits any guest, until this conversation:
 *
 *   guest → rpc.followScheme   It has a dark scheme too. The frame takes the site's from then on.
 */
import { listen } from '../base/listen';
import { boxOf } from '../dom/observe';
import { isHostConfig } from '../rpc/config';
import type { Part } from '../rpc/plan';

const FOLLOW_SCHEME = 'rpc.followScheme';

/** The schemes that the page gives `element`, if it names any. */
function schemesOf(element: Element): string | undefined {
  const { colorScheme } = getComputedStyle(element);
  if (colorScheme !== 'normal') return colorScheme;
  return element.ownerDocument.querySelector<HTMLMetaElement>('meta[name=color-scheme]')?.content;
}

export const colorSchemeGuest: Part = ({ config, dialect }) => {
  if (dialect || isHostConfig(config) || window.parent === window) return;

  return ({ events, lifecycle, notify }) => {
    function tell(): void {
      if (lifecycle.state === 'open' && schemesOf(document.documentElement)?.includes('dark')) notify(FOLLOW_SCHEME);
    }

    events.on('connect', tell);
    // A stylesheet may be late.
    return listen(window, 'load', tell);
  };
};

export const colorSchemeHost: Part = ({ config, role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;
  // A scheme that the vendor chose stays.
  const isChosen = /color-?scheme/i.test(JSON.stringify(config.props?.style ?? ''));

  return ({ events, registry }) => {
    const follow = (): void => {
      const parent = iframe.parentNode as Element | ShadowRoot | null;
      // On a site that names no scheme, which is light, some browsers would pass on the visitor's.
      if (parent) iframe.style.colorScheme = schemesOf(boxOf(parent))?.includes('dark') ? 'inherit' : 'light';
    };
    const themeSwitches = new MutationObserver(follow);
    const stop = (): void => themeSwitches.disconnect();

    registry.defaults.set(FOLLOW_SCHEME, () => {
      if (isChosen) return;
      const { documentElement, body } = iframe.ownerDocument;
      for (const root of [documentElement, body]) themeSwitches.observe(root, { attributes: true });
      follow();
    });
    events.on('disconnect', stop);
    return stop;
  };
};
