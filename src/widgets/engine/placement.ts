import { callSite, warn } from '../../base/errors';
import { USES_EARLY_FRAMES, USES_RPC, USES_SHADOW } from '../../base/uses';
import { isFunction } from '../../base/values';
import type { Owner } from '../../connection/feature';
import { isBlank, reloadFrame } from '../../connection/frame-page';
import { partsOf } from '../../connection/rpc';
import type { RpcInstance } from '../../connection/types';
import type { DataHost } from '../../features/data/host';
import type { SizeHost } from '../../features/size/host';
import { ALWAYS_SHOWN, createFallbackSwitch, FRAME_MARK, shadowOf, type FallbackSwitch } from '../fallback';
import type { EarlyFrame, Front, Place } from '../seam';
import { createMarker, markersIn } from './copies';
import { makeAdoptable, modelFor, propsWithin, spareFrames } from './site-frame';
import type { Connect, Widget } from './widget';

/**
 * What the page has done to a frame.
 *
 *   kept   It is in the page, if wrapped or moved.
 *   taken  A script emptied the frame, or removed it and nothing else, as consent tools do.
 *   lost   It went with the rest of the container's content, or there is another in its place.
 */
export type FrameStatus = 'kept' | 'taken' | 'lost';

/** One frame of a widget, in its container. */
export interface Placement {
  readonly rpc: RpcInstance;
  readonly size: SizeHost;
  /** Absent on a wire that has no place for data. */
  readonly setData: DataHost['setData'] | undefined;
  readonly fallbackSwitch: FallbackSwitch;
  readonly iframe: HTMLIFrameElement;
  /** It is on show before it has connected. */
  isVisible(): boolean;
  /** It has connected or failed, so a height from before its script no longer counts. */
  settle(): void;
  /** The height of the frame that it replaced, if any. */
  readonly room: number;
  /** Notes the container's content as it is now, to compare with. */
  remember(): void;
  frameStatus(hasShown: boolean): FrameStatus;
  hasSpareFrame(): boolean;
  /** `evict` removes the frame even if it is the site's. */
  remove(evict?: boolean): void;
  /** Hides the frame now. The guest runs on until `finished`. */
  removeAfter(finished: Promise<void>): Promise<void>;
}

function warnOfLostOptions({ name, definition, resolved: { values } }: Widget): void {
  // Frameworks mark elements with attributes that have no value.
  const lost = Object.keys(values).filter((key) => values[key] !== '');
  if (lost.length && !isFunction(definition.remote))
    warn(`The old wire cannot take the options of "${name}": ${lost.join(', ')}`);
}

/** Removes the frame that the front made in a container, if no mount has taken it. */
export function dropEarlyFrame({ early }: Front, container: Place): void {
  const dropped = early.get(container);
  early.delete(container);
  dropped?.stop();
  dropped?.fallbackSwitch.clear();
  dropped?.iframe.remove();
}

/** It is taken even if a consent tool has emptied or removed it, since a new one would bypass the tool. */
function takeEarlyFrame({ front, container, name }: Widget, isWanted: boolean): EarlyFrame | undefined {
  const early = front.early.get(container);
  if (isWanted && early?.name === name && front.early.delete(container)) return early;
  dropEarlyFrame(front, container);
}

/** Adopts a frame in the container, or makes one. Throws for a bad URL or too strict a sandbox, having changed nothing. `onShow` is for a frame that shows before it connects. */
export function place(widget: Widget, connect: Connect, owner: Owner, onShow: () => void): Placement {
  const { front, definition, remote } = widget;
  if (remote instanceof Error) throw remote;
  const spares = spareFrames(widget);
  const model = modelFor(widget);
  const props = propsWithin(model, widget);
  // The site's own frame stays where it is, and an overlay's is in a shadow root already.
  const needsRoot = USES_SHADOW && definition.shadow && !spares.length && !widget.listener;
  const early = USES_EARLY_FRAMES ? takeEarlyFrame(widget, !spares.length && !model) : undefined;
  const container = needsRoot ? shadowOf(widget.container) : widget.container;
  const found = early?.iframe ?? spares.find((spare) => makeAdoptable(spare, widget, props));
  const config = { ...definition, remote, container, props, lazy: false };
  const rpc = connect(config, { ...definition, remote: undefined }, { ...owner, model, found }) as RpcInstance;
  const added = partsOf(rpc).added as SizeHost & Partial<DataHost>;
  const iframe = rpc.iframe as HTMLIFrameElement;
  const isAdopted = spares.includes(iframe);
  const isOurs = !isAdopted || iframe.hasAttribute(FRAME_MARK);
  const fallbackSwitch = early?.fallbackSwitch ?? (isOurs ? createFallbackSwitch(container, iframe) : ALWAYS_SHOWN);
  const wasVisible = !isOurs || (isAdopted && !!iframe.style.getPropertyPriority('height'));
  // If the frame goes and this stays, a script took only the frame. If both go, it cleared the container.
  const marker = createMarker(widget);
  let others: Node[] = early ? [...early.others, marker] : [];
  let hadSource = !!early;
  let room = 0;

  for (const spare of spares.filter((frame) => frame !== iframe)) {
    room = Math.max(room, spare.offsetHeight);
    spare.remove();
  }
  for (const copied of markersIn(container)) copied.remove();
  if (USES_RPC && !added.setData) warnOfLostOptions(widget);
  early?.handOver(onShow);
  if (early?.load) callSite(definition.onLoad?.bind(iframe), early.load);
  if (early?.mayBeBlocked && !early.isShown) reloadFrame(iframe);
  front.inUse.add(iframe);
  if (isOurs) {
    iframe.setAttribute(FRAME_MARK, front.prefix);
    // A copy that was made while the frame was hidden still has the `max-width` that `hideFrame` set.
    if (isAdopted && iframe.style.getPropertyPriority('max-width')) iframe.style.maxWidth = '';
    container.append(marker);
  }

  function remember(): void {
    hadSource ||= !isBlank(iframe);
    if (iframe.isConnected) others = [...container.childNodes].filter((node) => !node.contains(iframe));
  }

  function clear(): void {
    early?.stop();
    fallbackSwitch.clear();
    marker.remove();
  }

  const areSiblingsKept = (): boolean => others.every((node) => node.parentNode === container);
  const hasPlaceholder = (): boolean => [...container.children].some((child) => !others.includes(child));

  return {
    rpc,
    fallbackSwitch,
    iframe,
    size: added,
    setData: added.setData,
    isVisible: () => wasVisible || !!early?.isShown,
    settle: () => early?.stop(),
    room,
    remember,
    hasSpareFrame: () => spareFrames(widget).length > 0,
    frameStatus(hasShown) {
      if (iframe.isConnected) return hadSource && isBlank(iframe) ? 'taken' : 'kept';
      // Consent tools take a frame before it shows, or leave a placeholder. Any other removal is a re-render.
      return areSiblingsKept() && (!hasShown || hasPlaceholder()) ? 'taken' : 'lost';
    },
    remove(evict) {
      rpc.destroy();
      clear();
      front.inUse.delete(iframe);
      if (isOurs || evict) iframe.remove();
    },
    async removeAfter(finished) {
      clear();
      iframe.style.setProperty('display', 'none', 'important');
      await finished;
      rpc.destroy();
      iframe.remove();
    },
  };
}
