import { RpcError } from '../../base/errors';
import { markHandled } from '../../base/promises';
import { onAbort } from '../../base/signals';
import { isFunction } from '../../base/values';
import { forbidden, type Additions, type Host } from '../../connection/feature';
import type { ScrollTarget, Viewport } from '../../connection/types';
import { INVALID_PARAMS } from '../../core/protocol';
import type { SizeHost } from '../size/host';
import { readPixels } from '../size/protocol';
import { createRepeater, REVEAL, type ScrollConfig } from './protocol';
import { followViewport, scrollToRange } from './viewport';

const BEHAVIORS: unknown[] = [undefined, 'auto', 'instant', 'smooth'];

export function revealHost({ iframe }: Host): Additions {
  function reveal(top: unknown, bottom: unknown, how: ScrollIntoViewOptions): void {
    const frame = iframe.getBoundingClientRect();
    if (frame.bottom > 0 && frame.top < innerHeight)
      scrollToRange(iframe, readPixels(top, 'top'), readPixels(bottom, 'bottom'), how);
  }

  return { methods: { [REVEAL]: reveal } };
}

/** What a guest gets for the two methods below, from a host that does not allow them. */
export const noScrollHost = (): Additions => ({
  methods: {
    scrollHost: forbidden('scrollHost', 'allowScroll'),
    watchViewport: forbidden('watchViewport', 'allowViewport'),
  },
});

/** `scrollHost`, and with the same permission, keeping a frame that shrinks in sight. */
export function scrollHost({ config, iframe, events }: Host<ScrollConfig>, size: SizeHost): Additions | void {
  if (!config.allowScroll) return;
  const scroll = createRepeater();
  let wasBeingRead = false;

  function scrollTo(target?: ScrollTarget): void {
    const top = readPixels(target?.top, 'top');
    const behavior = target?.behavior ?? undefined;
    if (!BEHAVIORS.includes(behavior))
      throw new RpcError(INVALID_PARAMS, '"behavior" must be "auto", "instant" or "smooth".');
    const run = (): void => scrollToRange(iframe, top, Infinity, { behavior });
    run();
    scroll.remember(run);
  }

  size.beforeResize(() => {
    const { top, bottom } = iframe.getBoundingClientRect();
    wasBeingRead = top < innerHeight / 2 && bottom > innerHeight / 2;
  });
  events.on('resize', () => {
    const { top, bottom } = iframe.getBoundingClientRect();
    if (!scroll.repeat() && wasBeingRead && top < 0 && bottom < innerHeight / 2)
      iframe.scrollIntoView({ block: bottom - top < innerHeight ? 'nearest' : 'end', behavior: 'instant' });
  });
  return { methods: { scrollHost: scrollTo } };
}

export function viewportHost({ config, iframe, connected }: Host<ScrollConfig>): Additions | void {
  function watchViewport(listener: (viewport: Viewport) => Promise<unknown>): () => void {
    if (!isFunction(listener)) throw new RpcError(INVALID_PARAMS, '"watchViewport" takes a function.');
    const watching = new AbortController();
    const stop = (): void => watching.abort();
    onAbort(watching.signal, onAbort(connected(), stop));
    followViewport(iframe, (viewport) => void markHandled(listener(viewport)), watching.signal);
    return stop;
  }

  if (config.allowViewport) return { methods: { watchViewport } };
}
