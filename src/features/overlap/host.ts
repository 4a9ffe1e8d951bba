import type { RpcError } from '../../base/errors';
import { listen, repeat, restartable } from '../../base/signals';
import { isString, type Fields } from '../../base/values';
import type { Additions, Host } from '../../connection/feature';
import { PING } from '../../connection/guest';
import type { SizeHost } from '../size/host';
import type { ResizeConfig } from '../size/protocol';
import { liftFrame } from './lift';
import {
  CAN_OVERLAP,
  OVERLAP,
  OVERLAPPING,
  PRESS_OUTSIDE,
  type Outline,
  type OverlapConfig,
  type OverlapRequest,
} from './protocol';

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

export function overlapHost(
  { config, iframe, events, call, notify, signal }: Host<OverlapConfig & ResizeConfig>,
  size: SizeHost,
): Additions | void {
  if (!config.overlap || config.resize === false) return;
  const lifting = restartable(signal);
  let drawLifted: ((request: OverlapRequest) => void) | undefined;
  let latest: OverlapRequest;

  function putBack(): AbortSignal {
    drawLifted = undefined;
    return lifting();
  }

  function onLost(mayLiftAgain?: boolean): void {
    putBack();
    if (mayLiftAgain) draw();
    else notify(OVERLAPPING, [null]);
  }

  function lift(): void {
    const lifted = putBack();
    drawLifted = liftFrame(iframe, (screen) => notify(OVERLAPPING, [screen]), onLost, lifted);
    if (!drawLifted) return onLost();
    const onSilence = ({ code }: RpcError): unknown => !lifted.aborted && isString(code) && onLost();
    repeat(() => call(PING, [], { timeout: PING_TIMEOUT }).catch(onSilence), PING_INTERVAL, lifted);
    listen(window, 'pointerdown', () => notify(PRESS_OUTSIDE), lifted, true);
  }

  function draw(): void {
    if (!drawLifted) lift();
    drawLifted?.(latest);
  }

  size.onAutoResize(() => notify(CAN_OVERLAP));
  events.on('disconnect', putBack);
  return {
    methods: {
      [OVERLAP](request: Fields | null) {
        if (!request) return void putBack();
        latest = readRequest(request);
        draw();
      },
    },
  };
}
