/* A frame can be far taller than the screen. This brings a layer into the part of it that the visitor sees. */
import { restartable, until } from '../../base/signals';
import { screenHeight, spansViewport } from '../../dom/floating';
import { overrideStyles } from '../../dom/layout';
import { childrenOf } from '../../dom/tree';
import type { Reveal } from '../scroll/guest';
import { shiftedBy } from './anchor-shift';
import { isMoving, type Layer } from './find';
import { MARGIN } from './measure-layer';
import type { OpenLayer } from './open-layers';
import { boundsOf, isOutOfViewport, MEDIA, mediaOf, paintedParts } from './painted';
import { isOpening } from './quirks/index';
import type { Stage } from './stage';

/** A stretch of the frame's height. */
interface Band {
  top: number;
  bottom: number;
}

// A wrapper that centres a dialog leaves up to this much of the viewport over.
const WRAPPER_SLACK = 80;
// The share of a dialog that must be visible. Rounding can keep it below 1.
const LEAST_VISIBLE = 0.98;
// Frames for which the visible band is watched after a dialog is placed. The browser can be late to tell us of a resize,
// or of a scroll that a page has heard of by `watchViewport`.
const BAND_LAG = 60;

/** The browser clips an intersection against every page above, so this needs nothing of the host. */
function findVisibleBand(found: (band: Band) => void, signal: AbortSignal): void {
  const observer = new IntersectionObserver(([entry]) => {
    observer.disconnect();
    found((entry as IntersectionObserverEntry).intersectionRect);
  });
  until(signal, observer).observe(document.documentElement);
}

/** What the visitor takes for the dialog, inside whatever wrappers fill the viewport. */
function panelOf(element: HTMLElement): HTMLElement {
  if (element.offsetHeight < innerHeight - WRAPPER_SLACK) return element;
  const parts = (childrenOf(element) as HTMLElement[]).filter((child) => child.offsetHeight && child.firstChild);
  return parts.length === 1 ? panelOf(parts[0] as HTMLElement) : element;
}

const isWithin = ({ top, bottom }: Band, band: Band): boolean => top >= band.top - 1 && bottom <= band.bottom + 1;

/** The band that stands in for the viewport. Where little of the frame shows, it is more than is visible. */
function areaFor(panelHeight: number, visible: Band): Band {
  const seen = visible.bottom - visible.top;
  const isWholeScreen = visible.top > 0 && visible.bottom < innerHeight;
  const wanted = isWholeScreen ? seen : Math.max(seen, Math.min(panelHeight + WRAPPER_SLACK, screenHeight()));
  const top = Math.max(0, Math.min(visible.top, innerHeight - wanted));
  return { top, bottom: Math.min(top + wanted, innerHeight) };
}

/** For a wrapper that fills the viewport. Its background still covers the frame. */
function narrowTo(area: Band, wrapper: HTMLElement, panel: HTMLElement, signal: AbortSignal): void {
  const isMedia = panel === mediaOf(wrapper);
  const edge = (width: number): string => `${width}px solid transparent`;
  // Gaps given in `vh` are out of all proportion in a tall frame.
  const gap = (length: string): string => `${Math.min(parseFloat(length), MARGIN)}px`;
  const { paddingTop, paddingBottom } = getComputedStyle(wrapper);
  overrideStyles(signal, [
    wrapper,
    {
      boxSizing: 'border-box',
      backgroundClip: 'border-box',
      borderTop: edge(area.top),
      borderBottom: edge(innerHeight - area.bottom),
      paddingTop: gap(paddingTop),
      paddingBottom: gap(paddingBottom),
    },
  ]);
  const { top, bottom } = panel.getBoundingClientRect();
  const excess = Math.min(bottom - area.bottom, top - area.top);
  const scale = Math.min(1, (area.bottom - area.top) / (bottom - top));
  // PhotoSwipe centres its photo by `innerHeight`, whatever the wrapper's size.
  const centred = { translate: `0 ${(area.top + area.bottom - top - bottom) / 2}px`, scale: `${scale}` };
  if (isMedia) overrideStyles(signal, [panel, centred, 'add']);
  else if (panel !== wrapper && excess > 1) overrideStyles(signal, shiftedBy(panel, -excess));
}

/** Lays a fixed box out as if `area` were the viewport. */
function moveTo(area: Band, box: HTMLElement, panel: HTMLElement, signal: AbortSignal): void {
  if (spansViewport(box)) return narrowTo(area, box, panel, signal);
  const { top: shownTop, height: shownHeight } = box.getBoundingClientRect();
  const height = box.offsetHeight;
  const top = shownTop + (shownHeight - height) / 2;
  // At the top, in the middle or at the bottom, as it was in the frame.
  const share = Math.min(Math.max(top / (innerHeight - height) || 0, 0), 1);
  const newTop = area.top + share * Math.max(0, area.bottom - area.top - height);
  overrideStyles(signal, shiftedBy(box, newTop - top));
}

/** Keeps a notice's distance to the edge that it is nearest, but measured from `area`. */
function moveNoticeTo(area: Band, layer: Layer, signal: AbortSignal): void {
  const { top, bottom } = boundsOf(paintedParts(layer.source));
  const share = Math.round(Math.min(Math.max((top + bottom) / innerHeight, 0), 2)) / 2;
  const shift = area.top * (1 - share) + (area.bottom - innerHeight) * share;
  // A notice that is still sliding in is not forced inside.
  const inside = isMoving(layer) ? shift : Math.max(Math.min(shift, area.bottom - bottom), area.top - top);
  overrideStyles(signal, shiftedBy(layer.fixed as HTMLElement, inside));
}

/** A side of its control for a menu, and the gap between them. */
interface Side {
  isBelow: boolean;
  gap: number;
}

function shiftTo({ isBelow, gap }: Side, menu: Band, control: Band): number {
  return isBelow ? control.bottom + gap - menu.top : control.top - gap - menu.bottom;
}

/** The other side, if the menu fits there. Its library would have chosen that, had it known where the screen ends. */
function otherSide(menu: Band, control: Band, screen: Band): Side | undefined {
  const isBelow = menu.top < control.top;
  const side = { isBelow, gap: Math.max(0, isBelow ? control.top - menu.bottom : menu.top - control.bottom) };
  const shift = shiftTo(side, menu, control);
  if (isWithin({ top: menu.top + shift, bottom: menu.bottom + shift }, screen)) return side;
}

export interface ViewKeeper {
  /**
   * Places the layer anew if it or the frame has changed size, or the page has moved it. `reveal` may scroll the host.
   */
  update(reveal?: Reveal): void;
  release(): void;
}

/** `withRealViewport` runs a task with the viewport's true size. */
export function createViewKeeper(
  open: OpenLayer,
  stage: Stage | undefined,
  withRealViewport: (task: () => void) => void,
  onMove: () => void,
): ViewKeeper {
  const [watching, moving] = [restartable(), restartable()];
  let watched = watching();
  let placedFor = '';
  let checksLeft = 0;
  let side: Side | undefined;

  function placeMenu(visible: Band, moved: AbortSignal, reveal?: Reveal): void {
    const { element, box } = open.layer;
    const panel = box.offsetHeight < element.offsetHeight ? box : element;
    const isSeen = (): boolean => isWithin(panel.getBoundingClientRect(), visible);
    const [menu, control] = [box.getBoundingClientRect(), open.anchor?.getBoundingClientRect()];
    // Where the frame ends on the screen, the screen's own end can only be guessed.
    const bottom =
      stage?.screen()?.bottom ?? (visible.bottom < innerHeight - 1 ? visible.bottom : visible.top + outerHeight);
    if (control && stage?.isOn() && open.isTransient && !isSeen())
      side ??= otherSide(menu, control, { top: visible.top, bottom });
    if (control && side) {
      // It keeps that side. Ant Design measures its popup, and so takes our shift back each time that it places it.
      overrideStyles(moved, shiftedBy(box, shiftTo(side, menu, control)));
      onMove();
    }
    if (isSeen() || (side && panel.getBoundingClientRect().bottom > innerHeight)) return;
    if (stage?.screen()?.canScroll === false) stage?.giveUp();
    else reveal?.(panel, { block: 'nearest' });
  }

  function placeOnScreen(visible: Band, moved: AbortSignal, reveal?: Reveal): void {
    const { layer } = open;
    const { source, element, isNotice } = layer;
    const fixed = layer.fixed as HTMLElement;
    const parts = isNotice ? paintedParts(source) : [mediaOf(fixed) ?? panelOf(element)];
    const [panel] = parts;
    if (!panel) return;
    // Our shift would hide that a notice has slid out, and is off at this point.
    open.hasLeft = isNotice && !isMoving(layer) && isOutOfViewport(boundsOf(parts));
    if (open.hasLeft) return onMove();
    const isSeen = (): boolean => isWithin(boundsOf(parts), visible);
    const area = areaFor(isNotice ? 0 : panel.offsetHeight, visible);
    if (!isSeen() && isNotice) moveNoticeTo(area, layer, moved);
    else if (!isSeen()) moveTo(area, fixed, panel, moved);
    if (isNotice) onMove();
    else if (!isSeen()) reveal?.(panel, { block: 'nearest' });
    if (panel.getBoundingClientRect().height < screenHeight()) follow(panel, visible);
  }

  function place(reveal?: Reveal): void {
    function placeIn(visible: Band): void {
      const moved = moving();
      if (visible.bottom > visible.top) (open.layer.isAnchored ? placeMenu : placeOnScreen)(visible, moved, reveal);
    }

    watched = watching();
    // Over the site, the frame is clipped to its layers, which may have moved since.
    const screen = stage?.screen();
    if (screen) placeIn({ top: Math.max(0, screen.top), bottom: Math.min(innerHeight, screen.bottom) });
    else findVisibleBand((visible) => withRealViewport(() => placeIn(visible)), watched);
  }

  /** Places a dialog again when the visitor has scrolled away from it. */
  function follow(panel: Element, placedIn: Band): void {
    function placeIfScrolled(visible: Band): void {
      if (!isWithin(visible, placedIn) || !isWithin(placedIn, visible)) place();
      else if (checksLeft-- > 0) findVisibleBand(placeIfScrolled, watched);
    }

    const observer = new IntersectionObserver(
      (entries) => {
        const { intersectionRatio } = entries.pop() as IntersectionObserverEntry;
        if (intersectionRatio < LEAST_VISIBLE || checksLeft > 0) findVisibleBand(placeIfScrolled, watched);
      },
      { threshold: LEAST_VISIBLE },
    );
    if (!stage?.screen()) until(watched, observer).observe(panel);
  }

  return {
    update(reveal) {
      const { layer } = open;
      const { element, box, fixed, isAnchored } = layer;
      const media = isAnchored || !fixed ? [] : [...fixed.querySelectorAll<HTMLElement>(MEDIA)];
      const sizes = [
        innerHeight,
        element.offsetHeight,
        element.childElementCount,
        media.length,
        media[0]?.offsetHeight,
      ];
      // Its position counts only once it has stopped moving. Our own `translate` is in neither `offsetTop` nor
      // `transform`.
      const state = [
        sizes,
        !stage?.screen(),
        isMoving(layer) || [box.offsetTop, getComputedStyle(box).transform],
      ].join();
      // Most that moves in an open dialog is a button's hover. Placing it then would take the button from the pointer.
      const isInUse = !isAnchored && !layer.isNotice && !isOpening(open) && placedFor.startsWith(`${sizes}`);
      if (state === placedFor || (isInUse && isMoving(layer))) return;
      checksLeft = BAND_LAG;
      place(reveal);
      placedFor = state;
    },
    release() {
      watching();
      moving();
      placedFor = '';
    },
  };
}
