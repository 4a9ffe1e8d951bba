/* Gives a guest's dialogs, menus and notices room in its frame. layers.ts has the algorithm. */
import type { Side } from '../../connection/feature';
import type { Reveal } from '../scroll/guest';
import type { AutoResizeConfig } from '../size/protocol';
import type { FindRoom } from '../size/room';
import type { Layers, StartLayers } from './layers';
import { deferResizeEvents } from './quirks/deferred-resize';
import { shieldOpening } from './quirks/opening';

export interface LayersGuest {
  findRoom: FindRoom;
  /** Whether one is open that Escape would close. */
  hasOpenLayer(): boolean;
}

export function layersGuest(
  { config, rpc, signal }: Side<AutoResizeConfig>,
  reveal: Reveal,
  startLayers: StartLayers,
): LayersGuest | undefined {
  if (!config.autoResize || Object(config.autoResize).layers === false) return;
  const resizeDeferrer = deferResizeEvents(signal);
  // In an overlay, a resize moves the frame's top too.
  const movesOnResize = (): boolean => (rpc.context.display ?? 'inline') !== 'inline';
  let layers: Layers | undefined;
  return {
    findRoom(page) {
      const viewport = shieldOpening(page, () => layers as Layers);
      layers = startLayers(page, { resizeDeferrer, viewport, reveal, movesOnResize });
      return layers.withRoom;
    },
    hasOpenLayer: () => !!layers?.hasOpen(),
  };
}
