/*
 * Both halves of the conversation behind `autoResize`:
 *
 *   guest → rpc.watchFrame     At each connection. An off-screen guest gets no resize events, so it asks to be told.
 *   guest → rpc.autoHeight     Before each of the next, to tell it from one that the vendor's code makes.
 *   guest → resizeIframe       At each change of the content's height. host/resize-iframe.ts serves it.
 *                              One that is `tentative` shows no widget, and by shrinking moves nothing.
 *   host  → rpc.frameResized   At each change of the frame's size.
 */
import { check, checkKeys, checkOptional } from '../../base/checks';
import { markHandled, noop } from '../../base/promises';
import { isRecord } from '../../base/values';
import { isFramedGuest } from '../../connection/config';
import type { Part } from '../../connection/feature';
import { watchSize } from '../../dom/observe';
import { whenParsed } from '../../dom/tree';
import { deferResizeEvents } from '../layers/quirks/deferred-resize';
import { CAN_OVERLAP, OVERLAP, OVERLAPPING, PRESS_OUTSIDE } from '../overlap/host';
import type { Screen } from '../overlap/protocol';
import { createReveal } from '../scroll/protocol';
import { startAutoSize, type AutoSize, type Host } from './auto-size';
import { AUTO_HEIGHT, FRAME_WATCHED } from './host';
import type { HeightRequest } from './request';

export const WATCH_FRAME = 'rpc.watchFrame';
const FRAME_RESIZED = 'rpc.frameResized';

/** Sizes the frame for as long as there is a host to do it; without one, the page scrolls as usual. */
export const autoResizeGuest: Part = (plan) => {
  const { config, dialect } = plan;
  const { autoResize } = config;
  check(
    !autoResize || autoResize === true || isRecord(autoResize),
    'autoResize',
    'a boolean, or an object such as { layers: false }',
  );
  const { layers } = Object(autoResize);
  checkKeys(Object(autoResize), ['layers'], 'autoResize.');
  checkOptional({ layers }, 'boolean', ['layers']);
  if (!autoResize || !isFramedGuest(config)) return;

  return (session) => {
    const { events, registry, call, notify } = session;
    const resizeDeferrer = layers === false ? undefined : deferResizeEvents();
    let allowsOverlap = false;
    let autoSize: AutoSize | undefined;
    let cancelStart = noop;

    function stop(): void {
      cancelStart();
      autoSize?.stop();
      autoSize = undefined;
      allowsOverlap = false;
    }

    function requestHeight(request: HeightRequest): void {
      if (!dialect) notify(AUTO_HEIGHT);
      // A host that refuses needs no handling: the content overflows, and gets its scrollbar.
      void markHandled(call('resizeIframe', [request]));
    }

    const host: Host = {
      resize: requestHeight,
      reveal: createReveal(session, plan),
      overlap: (request) => notify(OVERLAP, [request]),
      allowsOverlap: () => allowsOverlap,
      movesOnResize: () => (plan.context?.display ?? 'inline') !== 'inline',
    };

    plan.hasOpenLayer = () => !!autoSize?.hasOpenLayer();
    registry.defaults.set(FRAME_RESIZED, () => autoSize?.refresh());
    registry.defaults.set(CAN_OVERLAP, () => void (allowsOverlap = true));
    registry.defaults.set(OVERLAPPING, (screen: Screen | null) => autoSize?.overlap.setScreen(screen));
    registry.defaults.set(PRESS_OUTSIDE, () => autoSize?.overlap.dismiss());
    events.on('connect', () => {
      if (!dialect) notify(WATCH_FRAME);
      cancelStart = whenParsed(() => (autoSize = startAutoSize(host, resizeDeferrer)));
    });
    events.on('disconnect', stop);
    events.on('close', stop);
    if (resizeDeferrer) events.on('close', resizeDeferrer.stop);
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
