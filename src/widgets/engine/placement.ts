import { check } from '../../base/checks';
import { RpcError, warn } from '../../base/errors';
import { filter, isFunction, isRecord } from '../../base/values';
import { apiKeys } from '../../connection/checks';
import type { RpcConfig } from '../../connection/config';
import type { LiveData, Part, Plan } from '../../connection/feature';
import { isBlank, type FrameProps } from '../../connection/frame';
import type { RpcInstance } from '../../connection/rpc';
import { sessionOf } from '../../core/peer';
import type { Container } from '../../dom/tree';
import { WIDGET_KEYS } from '../definition';
import { createMarker, markersIn } from './copies';
import { ALWAYS_SHOWN, createFallbackSwitch, type FallbackSwitch } from './fallback';
import { FRAME_MARK, inUse, makeAdoptable, modelFor, propsWithin, spareFrames } from './site-frame';
import { isWholePage, type Widget } from './widget';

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

const roots = /* @__PURE__ */ new WeakMap<Node, ShadowRoot>();

/** Where the frame of a widget with `shadow` goes. The container's own content shows through a slot. */
export function shadowOf(container: Element | ShadowRoot): Element | ShadowRoot {
  if (!roots.has(container) && !isWholePage(container)) {
    try {
      const root = (container as Element).attachShadow({ mode: 'open' });
      root.append(document.createElement('slot'));
      roots.set(container, root);
    } catch {
      // It has a root already, or is of a kind that can have none.
    }
  }
  return roots.get(container) ?? container;
}

// A symbol, so that programs cannot add parts.
const PART = /* @__PURE__ */ Symbol();

type WidgetConfig = RpcConfig & { [PART]?: Part };

/** Where a mounted widget joins the plan of its `Rpc`. List it between the dialect and the role. */
export const widgetPart: Part = (plan) => (plan.config as WidgetConfig)[PART]?.(plan);

function checkForOldWire({ name, definition, resolved: { values } }: Widget): void {
  check(!Object.keys(Object(definition.data)).length, 'data', 'left out on the old wire');
  // Frameworks mark elements with attributes that have no value.
  const lost = Object.keys(values).filter((key) => values[key] !== '');
  if (lost.length && !isFunction(definition.remote))
    warn(`The old wire cannot take the options of "${name}": ${lost.join(', ')}`);
}

export interface WidgetLink {
  readonly rpc: RpcInstance;
  /** Absent on the old wire. */
  readonly live: LiveData | undefined;
}

interface FramePlan {
  container: Container;
  props: FrameProps;
  model: HTMLIFrameElement | undefined;
  /** A frame to adopt, if the wire allows. */
  found: HTMLIFrameElement | undefined;
}

/** Makes a widget's `Rpc`. Its `update` goes to the widget's options, and then calls `onUpdate`. */
export function connectWidget(
  widget: Widget,
  { container, props, model, found }: FramePlan,
  onUpdate: () => void,
): WidgetLink {
  const { Host, definition, remote, listener } = widget;
  let joined!: Plan;
  if (remote instanceof Error) throw remote;

  const part: Part = (plan) => {
    joined = plan;
    plan.model = model;
    if (listener) plan.overlay = () => ({ display: definition.display?.mode, isOpen: listener.isOpen() });
    // The old wire has no place for data, and needs a URL of its own making.
    if (plan.dialect) return checkForOldWire(widget);
    Object.assign(plan.config, { data: widget.resolved.data, iframe: found });
    plan.handshake = { welcome: () => ({ reset: widget.untold.delete(widget.name) }) };
  };
  const isOfApi = (key: string): boolean => apiKeys().includes(key);
  const ofConfig = filter({ ...definition }, (key) => !isOfApi(key) && !WIDGET_KEYS.includes(key));
  const config: WidgetConfig = { ...ofConfig, remote, container, props, data: undefined, lazy: false, [PART]: part };
  const rpc = new Host(config, filter({ ...definition }, isOfApi));
  const { live } = joined;

  function update(changes: unknown): void {
    const { data, values } = widget.resolved;
    if (!isRecord(changes) || data !== values || sessionOf(rpc).lifecycle.closedBy) return live?.update(changes);
    widget.options.update(changes);
    onUpdate();
  }

  if (live) joined.live = { ...live, update };
  return { rpc, live };
}
