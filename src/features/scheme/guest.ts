import { listen, onAbort, restartable, until } from '../../base/signals';
import type { Additions, Side } from '../../connection/feature';
import { isWebKit } from '../../dom/css';
import { watchMedia } from '../../dom/layout';
import { PREFERS_DARK } from '../../dom/watch';
import { FOLLOW_SCHEME, preferredScheme, SCHEME, schemesOf } from './protocol';

/**
 * Narrows a page that has both schemes to its frame's. WebKit's text colours ignore an animation, so this is inline.
 */
function matchFrame(scheme: string, signal: AbortSignal): void {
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

  const themeSwitches = until(signal, new MutationObserver(update));
  themeSwitches.observe(root, { attributes: true });
  watchMedia(PREFERS_DARK, update, signal);
  onAbort(signal, release);
  update();
}

export function schemeGuest({ events, notify, rpc, signal }: Side): Additions {
  const matching = restartable(signal);

  function askToFollow(): void {
    if (rpc.state === 'open' && schemesOf(document.documentElement).dark) notify(FOLLOW_SCHEME);
  }

  events.on('connect', askToFollow);
  // A stylesheet may be late.
  listen(window, 'load', askToFollow, signal);
  return {
    methods: {
      [SCHEME]: (scheme: unknown) => isWebKit() && matchFrame(scheme === 'dark' ? scheme : 'light', matching()),
    },
  };
}
