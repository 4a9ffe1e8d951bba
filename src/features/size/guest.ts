import { markHandled, noop } from '../../base/promises';
import type { Additions, Side } from '../../connection/feature';
import { whenParsed } from '../../dom/tree';
import { startAutoSize } from './auto-size';
import { AUTO_HEIGHT, FRAME_RESIZED, RESIZE, WATCH_FRAME, type AutoResizeConfig, type HeightRequest } from './protocol';
import type { FindRoom } from './room';

/** Sizes the frame for as long as there is a host to do it. Without one, the page scrolls as usual. */
export function sizeGuest(
  { config, events, call, notify, connected }: Side<AutoResizeConfig>,
  findRoom?: FindRoom,
): Additions | void {
  if (!config.autoResize) return;
  let onFrameResized = noop;

  function requestHeight(request: HeightRequest): void {
    notify(AUTO_HEIGHT);
    // A host that refuses needs no handling: the content overflows, and gets its scrollbar.
    void markHandled(call(RESIZE, [request]));
  }

  events.on('connect', () => {
    const signal = connected();
    notify(WATCH_FRAME);
    whenParsed(() => (onFrameResized = startAutoSize(requestHeight, signal, findRoom)), signal);
  });
  return { methods: { [FRAME_RESIZED]: () => onFrameResized() } };
}
