/* The site's own content in a container. Its nodes stay in place, for whichever framework owns them. */
import { attempt, noop } from '../base/promises';
import { onAbort, restartable } from '../base/signals';
import { isFirefox, trimOf } from '../dom/css';
import { layoutBoxOf, overrideStyles, watchSize } from '../dom/layout';
import { boxOf, whenParsed } from '../dom/tree';
import type { ResizeOptions } from '../features/size/protocol';
import type { WidgetDefinition } from './definition';

// Attributes rather than memory, so that HTML which was saved and restored can be put right too.
const HIDDEN_MARK = 'data-xdm-hidden';
const TEXT_MARK = 'data-xdm-text';

/** On each frame that we make. Its value is the namespace's prefix. */
export const FRAME_MARK = 'data-xdm-frame';

/** The rest of such a container is the site itself, and no fallback. */
export const isWholePage = (container: Node): boolean =>
  container === container.ownerDocument?.body || container === container.ownerDocument?.documentElement;

const roots = /* @__PURE__ */ new WeakMap<Node, ShadowRoot>();

/** Where the frame of a widget with `shadow` goes. The container's own content shows through a slot. */
export function shadowOf(container: Element | ShadowRoot): Element | ShadowRoot {
  // It may have a root already, or be of a kind that can have none.
  const root = !isWholePage(container) && attempt(() => (container as Element).attachShadow({ mode: 'open' }));
  if (root) {
    root.append(document.createElement('slot'));
    roots.set(container, root);
  }
  return roots.get(container) ?? container;
}

function hide(node: ChildNode): void {
  const element = node as HTMLElement;
  if (node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim()) {
    const note = document.createElement('template');
    note.setAttribute(TEXT_MARK, node.nodeValue);
    node.before(note);
    node.nodeValue = '';
  } else if (element.style && !element.hasAttribute(HIDDEN_MARK)) {
    element.setAttribute(HIDDEN_MARK, element.style.display);
    element.style.setProperty('display', 'none', 'important');
  }
}

/** Hides all but the frame, and whatever the site has wrapped around it. */
export function hideFallback(parent: Node, iframe: Node): void {
  for (const node of [...parent.childNodes]) {
    if (node === iframe) continue;
    if (node.contains(iframe)) hideFallback(node, iframe);
    else hide(node);
  }
}

export function showFallback(container: Element | ShadowRoot): void {
  for (const note of container.querySelectorAll(`[${TEXT_MARK}]`)) {
    // Saved HTML has lost the empty text node.
    if (note.nextSibling?.nodeType !== Node.TEXT_NODE) note.after('');
    (note.nextSibling as Node).nodeValue ||= note.getAttribute(TEXT_MARK);
    note.remove();
  }
  for (const element of container.querySelectorAll<HTMLElement>(`[${HIDDEN_MARK}]`)) {
    element.style.display = element.getAttribute(HIDDEN_MARK) as string;
    element.removeAttribute(HIDDEN_MARK);
  }
}

/** What the visitor sees in a container: the widget, or the fallback. */
export interface FallbackSwitch {
  /** Shows the fallback, and keeps the frame out of sight. One that is loading has `room`, the least height to keep. */
  showFallback(room?: number): void;
  /** `fillsRoom` is for a guest that gave no height: its frame then takes that of the fallback. */
  showWidget(fillsRoom?: boolean): void;
  /** Leaves the container as the site made it. */
  clear(): void;
}

/** A frame that the site put there is its own fallback, and is never hidden. */
export const ALWAYS_SHOWN: FallbackSwitch = { showFallback: noop, showWidget: noop, clear: noop };

// Scaled flat, the frame adds nothing to the page's scroll height. At a scale of 0, WebKit would never load a lazy one.
const OUT_OF_FLOW: Keyframe = { position: 'absolute', scale: '1 0.00001', transformOrigin: '0 0' };

/** Firefox ignores `focus()` in a frame with `visibility: hidden`, and a guest may call it as soon as it connects. */
const invisible = (isLoading: boolean): Keyframe =>
  isLoading && isFirefox() ? { opacity: 0, pointerEvents: 'none' } : { visibility: 'hidden' };

/**
 * Takes the frame out of the flow, so that an error page never shows and no theme can give it room. It keeps its width
 * and its height, so the guest measures true.
 */
function hideFrame(iframe: HTMLIFrameElement, box: Element, hiding: Keyframe, signal: AbortSignal): void {
  const outOfSight = { ...OUT_OF_FLOW, ...hiding };
  const { style } = iframe;
  const { maxWidth, position } = style;
  if (position === 'fixed' || position === 'absolute') return overrideStyles(signal, [iframe, hiding]);
  const fitting = restartable(signal);

  function fit(): void {
    const fitted = fitting();
    // A consent tool that has taken the frame may give it back with no change of the container's size.
    const width = iframe.isConnected
      ? `${iframe.offsetWidth && getComputedStyle(iframe).width}`
      : `${box.clientWidth}px`;
    // Themes set `width: 100% !important`. Out of the flow, that is the width of some other element.
    style.setProperty('max-width', width, 'important');
    onAbort(fitted, () => (style.maxWidth = maxWidth));
    overrideStyles(fitted, [iframe, { ...outOfSight, width }]);
  }

  overrideStyles(fitting(), [iframe, outOfSight]);
  // ResizeObserver also calls `fit` after the page's next layout, so we need not force one.
  watchSize([layoutBoxOf(box)], fit, signal);
}

/** The height of a container's content. One that has no box, as in a closed tab or overlay, has none. */
export function roomIn(container: Element | ShadowRoot): number | undefined {
  const box = boxOf(container);
  const height = parseFloat(getComputedStyle(box).height);
  if (height >= 0) return height - trimOf(box, 'height');
}

function reserving(box: Element, room: number): Keyframe {
  const { minHeight, paddingTop } = getComputedStyle(box);
  return {
    minHeight: `${Math.max(parseFloat(minHeight) || 0, room + trimOf(box, 'height'))}px`,
    // With no padding at all, the fallback's top margin would collapse out of the box and add to the room.
    paddingTop: `max(${paddingTop},.02px)`,
  };
}

/** For a frame that we made. */
export function createFallbackSwitch(container: Element | ShadowRoot, iframe: HTMLIFrameElement): FallbackSwitch {
  const box = boxOf(container);
  const hasFallback = !isWholePage(container);
  const showing = restartable();

  function clear(): AbortSignal {
    const signal = showing();
    if (hasFallback) showFallback(container);
    return signal;
  }

  return {
    clear,
    showFallback(room) {
      const signal = clear();
      hideFrame(iframe, box, invisible(room !== undefined), signal);
      if (room && hasFallback) overrideStyles(signal, [box, reserving(box, room)]);
    },
    showWidget(fillsRoom) {
      const before = box.clientHeight;
      const signal = showing();
      if (!hasFallback) return;
      const hide = (): void => hideFallback(container, iframe);
      hide();
      // The parser may not have reached the end of the container yet.
      whenParsed(hide, signal);
      const shortfall = fillsRoom && !iframe.style.height ? before - box.clientHeight : 0;
      if (shortfall > 0) iframe.style.height = `${iframe.clientHeight + shortfall}px`;
    },
  };
}

/** The height that the definition gives the frame. */
export function reservedBy({ resize }: WidgetDefinition, { style }: HTMLIFrameElement): number {
  if (style.position === 'fixed' || style.position === 'absolute') return 0;
  const { minHeight = 0 }: ResizeOptions = Object(resize);
  return style.height.endsWith('px') ? parseFloat(style.height) : minHeight;
}
