/*
 * The host's half of `overlap`. auto-size/overlap/ has the guest's.
 *
 *   host  → rpc.canOverlap     To a guest with `autoResize`, at each connection.
 *   guest → rpc.overlap        What to draw over the site, at each change. `null` ends it.
 *   host  → rpc.overlapping    Where the screen is. `null` says that the frame is in its place, and must grow instead.
 *   host  → rpc.pressOutside   The visitor has pressed the site.
 */
import { listen, stopAll } from '../../base/signals';
import { isString, type Fields } from '../../base/values';
import type { Part } from '../../connection/feature';
import { PING } from '../../connection/guest';
import { FRAME_WATCHED } from '../size/host';
import { liftFrame, type Lift } from './lift';
import type { Outline, OverlapRequest } from './protocol';

export const CAN_OVERLAP = 'rpc.canOverlap';
export const OVERLAP = 'rpc.overlap';
export const OVERLAPPING = 'rpc.overlapping';
export const PRESS_OUTSIDE = 'rpc.pressOutside';

// Milliseconds between asking whether a guest that is over the site still answers, and to wait for the answer.
const PING_INTERVAL = 1000;
const PING_TIMEOUT = 2000;
const MOST_OUTLINES = 20;

/** The guest is not ours, and these go into styles. */
function readRequest({ outlines, height, backdrop, isDark }: Fields): OverlapRequest {
  const isOutline = (value: unknown): value is Outline =>
    Array.isArray(value) && value.length === 5 && value.every(Number.isFinite);
  return {
    outlines: [outlines].flat().filter(isOutline).slice(0, MOST_OUTLINES),
    height: Number(height) || 0,
    backdrop: isString(backdrop) ? backdrop : '',
    isDark: !!isDark,
  };
}

export const overlapHost: Part = ({ config: { overlap, resize }, role }) => {
  const iframe = role?.iframe;
  if (!iframe || !overlap || resize === false) return;

  return ({ events, registry, call, notify }) => {
    const stops: (() => void)[] = [];
    let lift: Lift | undefined;
    let latest: OverlapRequest;

    function end(): void {
      lift = undefined;
      stopAll(stops);
    }

    function giveUp(): void {
      end();
      notify(OVERLAPPING, [null]);
    }

    function onLost(mayLiftAgain?: boolean): void {
      if (!mayLiftAgain) return giveUp();
      end();
      draw();
    }

    function draw(): void {
      if (!lift) begin();
      lift?.update(latest);
    }

    function begin(): void {
      const made = (lift = liftFrame(iframe as HTMLIFrameElement, (screen) => notify(OVERLAPPING, [screen]), onLost));
      if (!made) return giveUp();
      const timer = setInterval(
        () =>
          call(PING, [], { timeout: PING_TIMEOUT }).catch(({ code }) => lift === made && isString(code) && giveUp()),
        PING_INTERVAL,
      );
      stops.push(
        made.end,
        () => clearInterval(timer),
        listen(window, 'pointerdown', () => notify(PRESS_OUTSIDE), true),
      );
    }

    registry.defaults.set(OVERLAP, (request: Fields | null) => {
      if (!request) return end();
      latest = readRequest(request);
      draw();
    });
    events.on(FRAME_WATCHED, () => notify(CAN_OVERLAP));
    for (const event of ['disconnect', 'close']) events.on(event, end);
    return end;
  };
};
