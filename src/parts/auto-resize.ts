/*
 * Both halves of the conversation behind `autoResize`:
 *
 *   guest → rpc.watchFrame     At each connection. An off-screen guest gets no resize events, so it asks to be told.
 *   guest → rpc.autoHeight     Before each of the next, to tell it from one that the vendor's code makes.
 *   guest → resizeIframe       At each change of the content's height. host-methods/resize-iframe.ts serves it.
 *                              One that is `tentative` shows no widget, and by shrinking moves nothing.
 *   host  → rpc.frameResized   At each change of the frame's size.
 */
import { startAutoSize, type AutoSize } from '../auto-size/auto-size';
import type { HeightRequest } from '../auto-size/request';
import { checkOptional } from '../base/checks';
import { noop, quiet } from '../base/promises';
import { watchSize } from '../dom/observe';
import { whenParsed } from '../dom/parsed';
import { isHostConfig } from '../rpc/config';
import type { Part } from '../rpc/plan';
import { AUTO_HEIGHT, FRAME_WATCHED } from './host-methods/resize-iframe';
import { createReveal } from './reveal';

export const WATCH_FRAME = 'rpc.watchFrame';
const FRAME_RESIZED = 'rpc.frameResized';

/** Sizes the frame for as long as there is a host to do it; without one, the page scrolls as usual. */
export const autoResizeGuest: Part = (plan) => {
  const { config, dialect } = plan;
  checkOptional(config, 'boolean', ['autoResize']);
  if (!config.autoResize || isHostConfig(config) || window.parent === window) return;

  return (session) => {
    const { events, registry, call, notify } = session;
    const reveal = createReveal(session, plan);
    let autoSize: AutoSize | undefined;
    let cancelStart = noop;

    function stop(): void {
      cancelStart();
      autoSize?.stop();
      autoSize = undefined;
    }

    function requestHeight(request: HeightRequest): void {
      if (!dialect) notify(AUTO_HEIGHT);
      // A host that refuses needs no handling: the content overflows, and gets its scrollbar.
      void quiet(call('resizeIframe', [request]));
    }

    registry.defaults.set(FRAME_RESIZED, () => autoSize?.refresh());
    events.on('connect', () => {
      if (!dialect) notify(WATCH_FRAME);
      cancelStart = whenParsed(() => (autoSize = startAutoSize(requestHeight, reveal)));
    });
    events.on('disconnect', stop);
    events.on('close', stop);
  };
};

export const autoResizeHost: Part = ({ role }) => {
  const iframe = role?.iframe;
  if (!iframe) return;

  return ({ events, registry, notify }) => {
    let stopWatching = noop;
    const stop = (): void => stopWatching();
    registry.defaults.set(WATCH_FRAME, () => {
      stop();
      events.emit(FRAME_WATCHED);
      stopWatching = watchSize([iframe], () => notify(FRAME_RESIZED));
    });
    events.on('disconnect', stop);
    return stop;
  };
};
