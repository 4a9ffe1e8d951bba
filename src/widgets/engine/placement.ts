import { RpcError } from '../../base/errors';
import { isBlank } from '../../frame/source';
import { sessionOf } from '../../core/peer';
import { FRAME_MARK, inUse, makeAdoptable, spareFrames } from '../../embed/engine/adopt';
import { createMarker, markersIn } from './copies';
import { shadowOf } from '../../embed/engine/shadow';
import { modelFor, propsWithin } from './site-frame';
import { createFallbackSwitch, ALWAYS_SHOWN, type FallbackSwitch } from '../../embed/engine/fallback-switch';
import type { Widget } from './widget';
import { connectWidget, type WidgetLink } from '../../embed/engine/widget-part';

/**
 * What the page has done to a frame.
 *
 *   kept   It is in the page, if wrapped or moved.
 *   taken  A script emptied the frame, or removed it and nothing else, as consent tools do.
 *   lost   It went with the rest of the container's content, or there is another in its place.
 */
export type FrameStatus = 'kept' | 'taken' | 'lost';

/** One frame of a widget, in its container. */
export interface Placement extends WidgetLink {
  readonly fallbackSwitch: FallbackSwitch;
  readonly iframe: HTMLIFrameElement;
  /** It was on show before we came. */
  readonly isVisible: boolean;
  /** The height of the frame that it replaced, if any. */
  readonly room: number;
  /** Notes the container's content as it is now, to compare with. */
  remember(): void;
  frameStatus(hasShown: boolean): FrameStatus;
  hasSpareFrame(): boolean;
  /** `evict` removes the frame even if it is the site's. */
  remove(evict?: boolean): void;
  /** Closes the connection and hides the frame now. The guest runs on until `finished`. */
  removeAfter(finished: Promise<void>): Promise<void>;
}

/** Adopts a frame in the container, or makes one. Throws for a bad definition or too strict a sandbox, having changed nothing. */
export function place(widget: Widget, onUpdate: () => void): Placement {
  const { prefix, definition } = widget;
  const spares = spareFrames(widget);
  const model = modelFor(widget);
  const props = propsWithin(model, widget);
  // The site's own frame stays where it is, and an overlay's is in a shadow root already.
  const needsRoot = definition.shadow && !spares.length && !widget.listener;
  const container = needsRoot ? shadowOf(widget.container) : widget.container;
  const found = spares.find((spare) => makeAdoptable(spare, widget, props));
  const { rpc, live } = connectWidget(widget, { container, props, model, found }, onUpdate);
  const iframe = rpc.iframe as HTMLIFrameElement;
  const isAdopted = spares.includes(iframe);
  const isOurs = !isAdopted || iframe.hasAttribute(FRAME_MARK);
  const fallbackSwitch = isOurs ? createFallbackSwitch(container, iframe) : ALWAYS_SHOWN;
  // If the frame goes and this stays, a script took only the frame. If both go, it cleared the container.
  const marker = createMarker(widget);
  let others: Node[] = [];
  let hadSource = false;
  let room = 0;

  for (const spare of spares.filter((frame) => frame !== iframe)) {
    room = Math.max(room, spare.offsetHeight);
    spare.remove();
  }
  for (const copied of markersIn(container)) copied.remove();
  inUse.add(iframe);
  if (isOurs) {
    iframe.setAttribute(FRAME_MARK, prefix);
    // A copy that was made while the frame was hidden still has the `max-width` that `hideFrame` set.
    if (isAdopted && iframe.style.getPropertyPriority('max-width')) iframe.style.maxWidth = '';
    container.append(marker);
  }

  function remember(): void {
    hadSource ||= !isBlank(iframe);
    if (iframe.isConnected) others = [...container.childNodes].filter((node) => !node.contains(iframe));
  }

  function clear(): void {
    fallbackSwitch.clear();
    marker.remove();
  }

  const areSiblingsKept = (): boolean => others.every((node) => node.parentNode === container);
  const hasPlaceholder = (): boolean => [...container.children].some((child) => !others.includes(child));

  return {
    rpc,
    fallbackSwitch,
    iframe,
    live,
    isVisible: !isOurs || (isAdopted && !!iframe.style.getPropertyPriority('height')),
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
      inUse.delete(iframe);
      if (isOurs || evict) iframe.remove();
    },
    async removeAfter(finished) {
      sessionOf(rpc).lifecycle.close(new RpcError('DESTROYED', 'The visitor has signed out.'));
      clear();
      iframe.style.setProperty('display', 'none', 'important');
      await finished;
      rpc.destroy();
      iframe.remove();
    },
  };
}
