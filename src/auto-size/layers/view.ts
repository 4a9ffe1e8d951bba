/* A frame can be far taller than the screen. This brings a layer into the part of it that the visitor sees. */
import { stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { childrenOf } from '../../dom/flat-tree';
import { overrideStyle } from '../../dom/override';
import type { Reveal } from '../../dom/reveal';
import { isMoving, spansViewport, type Layer } from './find';
import { MARGIN, screenHeight } from './survey';

/** A stretch of the frame's height. */
interface Band {
  top: number;
  bottom: number;
}

// A wrapper that centres a dialog leaves up to this much of the viewport over.
const WRAPPER_SLACK = 80;
// Of a dialog. Not 1, which rounding can miss.
const LEAST_VISIBLE = 0.98;

/** The browser clips an intersection against every page above, so this needs nothing of the host. */
function findVisibleBand(found: (band: Band) => void): () => void {
  const observer = new IntersectionObserver(([entry]) => {
    observer.disconnect();
    found((entry as IntersectionObserverEntry).intersectionRect);
  });
  observer.observe(document.documentElement);
  return () => observer.disconnect();
}

/** What the visitor takes for the dialog, inside whatever wrappers fill the viewport. */
function panelOf(element: HTMLElement): HTMLElement {
  if (element.offsetHeight < innerHeight - WRAPPER_SLACK) return element;
  const parts = (childrenOf(element) as HTMLElement[]).filter((child) => child.offsetHeight && child.firstChild);
  return parts.length === 1 ? panelOf(parts[0] as HTMLElement) : element;
}

const isWithin = ({ top, bottom }: Band, band: Band): boolean => top >= band.top - 1 && bottom <= band.bottom + 1;

/** The band that stands in for the viewport. Where little of the frame shows, it is more than is visible. */
function stageFor(panelHeight: number, visible: Band): Band {
  const seen = visible.bottom - visible.top;
  const isWholeScreen = visible.top > 0 && visible.bottom < innerHeight;
  const wanted = isWholeScreen ? seen : Math.max(seen, Math.min(panelHeight + WRAPPER_SLACK, screenHeight()));
  const top = Math.max(0, Math.min(visible.top, innerHeight - wanted));
  return { top, bottom: Math.min(top + wanted, innerHeight) };
}

/** For a wrapper that fills the viewport. Its background still covers the frame. */
function narrowTo(stage: Band, wrapper: HTMLElement, panel: HTMLElement): () => void {
  const edge = (width: number): string => `${width}px solid transparent`;
  // Gaps given in `vh` are out of all proportion in a tall frame.
  const gap = (length: string): string => `${Math.min(parseFloat(length), MARGIN)}px`;
  const { paddingTop, paddingBottom } = getComputedStyle(wrapper);
  const undo = [
    overrideStyle(wrapper, {
      boxSizing: 'border-box',
      backgroundClip: 'border-box',
      borderTop: edge(stage.top),
      borderBottom: edge(innerHeight - stage.bottom),
      paddingTop: gap(paddingTop),
      paddingBottom: gap(paddingBottom),
    }),
  ];
  const { top, bottom } = panel.getBoundingClientRect();
  const excess = Math.min(bottom - stage.bottom, top - stage.top);
  if (panel !== wrapper && excess > 1) undo.push(overrideStyle(panel, { translate: `0 ${-excess}px` }, 'add'));
  return () => stopAll(undo);
}

/** Lays a fixed box out as if `stage` were the viewport. Returns the undo. */
function moveTo(stage: Band, box: HTMLElement, panel: HTMLElement): () => void {
  if (spansViewport(box)) return narrowTo(stage, box, panel);
  const { top: shownTop, height: shownHeight } = box.getBoundingClientRect();
  const height = box.offsetHeight;
  const top = shownTop + (shownHeight - height) / 2;
  // At the top, in the middle or at the bottom, as it was in the frame.
  const share = Math.min(Math.max(top / (innerHeight - height) || 0, 0), 1);
  const newTop = stage.top + share * Math.max(0, stage.bottom - stage.top - height);
  return overrideStyle(box, { translate: `0 ${newTop - top}px` }, 'add');
}

/** Where the page has put a fixed layer. We move it by `translate`, which neither of these includes. */
const ownPlaceOf = ({ box, fixed }: Layer): unknown => fixed && [box.offsetTop, getComputedStyle(box).transform];

export interface View {
  /** Places the layer anew if it or the frame has changed size, or the page has moved it. `reveal` may scroll the host. */
  update(layer: Layer, reveal?: Reveal): void;
  release(): void;
}

/** `truthfully` runs a task with the viewport's true size. */
export function createView(truthfully: (task: () => void) => void): View {
  const pending: (() => void)[] = [];
  let moveBack = noop;
  let placedFor = '';

  function place(layer: Layer, reveal?: Reveal): void {
    const { element, box, fixed, isAnchored } = layer;

    function placeIn(visible: Band): void {
      moveBack();
      const panel = isAnchored ? (box.offsetHeight < element.offsetHeight ? box : element) : panelOf(element);
      const isSeen = (): boolean => isWithin(panel.getBoundingClientRect(), visible);
      if (visible.bottom <= visible.top) return;
      if (fixed && !isAnchored && !isSeen()) moveBack = moveTo(stageFor(panel.offsetHeight, visible), fixed, panel);
      if (!isSeen()) reveal?.(panel, { block: 'nearest' });
      if (!isAnchored && panel.offsetHeight < screenHeight()) follow(panel, layer, visible);
    }

    stopAll(pending);
    pending.push(findVisibleBand((visible) => truthfully(() => placeIn(visible))));
  }

  /** Places a dialog again when the visitor has scrolled away from it. */
  function follow(panel: Element, layer: Layer, placedIn: Band): void {
    function placeIfScrolled(visible: Band): void {
      if (!isWithin(visible, placedIn) || !isWithin(placedIn, visible)) place(layer);
    }

    const observer = new IntersectionObserver(
      (entries) => {
        const { intersectionRatio } = entries.pop() as IntersectionObserverEntry;
        if (intersectionRatio < LEAST_VISIBLE) pending.push(findVisibleBand(placeIfScrolled));
      },
      { threshold: LEAST_VISIBLE },
    );
    observer.observe(panel);
    pending.push(() => observer.disconnect());
  }

  return {
    update(layer, reveal) {
      // Its last place is the one that it has when it has finished coming in.
      const state = [innerHeight, layer.element.offsetHeight, isMoving(layer) || ownPlaceOf(layer)].join();
      if (state !== placedFor) place(layer, reveal);
      placedFor = state;
    },
    release() {
      stopAll(pending);
      moveBack();
    },
  };
}
