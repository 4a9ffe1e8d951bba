/* Reads from the page what room-rules.ts needs to know of a layer. */
import { inlineBottom, isAnimating, screenHeight, spansViewport } from '../../dom/floating';
import { childrenOf } from '../../dom/tree';
import type { Layer } from './find';
import { boundsOf, mediaOf, paintedParts } from './painted';
import type { LayerMeasurement, LayerPosition, Overflow } from './room-rules';

// More than the gap that positioning libraries keep to the viewport's edge, so that none flips or shrinks.
export const MARGIN = 24;
// A layer's scrollers are near its root, so a bounded search finds them.
const MOST_VISITED = 100;

/** What is remembered of a layer while it is open. */
export interface History {
  first?: LayerPosition;
  overflowing: Map<Element, { viewport: number; height: number; slope?: number }>;
}

function placeOf({ source, element, box, isAnchored, isNotice }: Layer): LayerPosition {
  if (isNotice) {
    const parts = paintedParts(source);
    const { top, bottom } = boundsOf(parts);
    // SweetAlert2 keeps its toast in a box that is as tall as the viewport, and scrolls.
    return { viewport: innerHeight, top, bottom: bottom + Math.max(0, ...parts.filter(spansViewport).map(hiddenIn)) };
  }
  // A box that is held by its bottom edge may reach well past what it shows.
  const shown = isAnchored && inlineBottom(box) && element.offsetHeight < box.offsetHeight ? element : box;
  const { top, height } = shown.getBoundingClientRect();
  // An opening animation may have scaled it down.
  const fullHeight = Math.max(height, shown.offsetHeight);
  // A dialog that slides in is not where it is going to be.
  const restingTop = !isAnchored && isAnimating(box) ? (innerHeight - fullHeight) / 2 : top;
  return { viewport: innerHeight, top: restingTop, bottom: restingTop + fullHeight };
}

const hiddenIn = ({ scrollHeight, clientHeight }: Element): number => clientHeight && scrollHeight - clientHeight;

/** A layer hides content while its height is animated, and more room would not help. */
const isUnfolding = ({ box }: Layer): boolean =>
  box.getAnimations({ subtree: true }).some(({ effect, playState }) => {
    const keyframes = playState === 'running' ? (effect as KeyframeEffect).getKeyframes() : [];
    return keyframes.some((keyframe) => 'height' in keyframe || 'maxHeight' in keyframe);
  });

function overflowingParts({ element, chain }: Layer): Element[] {
  const inside = new Set<Element>([element]);
  for (const parent of inside)
    for (const child of childrenOf(parent)) if (inside.size < MOST_VISITED) inside.add(child);
  inside.delete(element);
  const clips = (part: Element): boolean => getComputedStyle(part).overflowY !== 'visible';
  return [
    ...chain.filter((part) => hiddenIn(part) > 1),
    ...[...inside].filter((part) => hiddenIn(part) > 1 && clips(part)),
  ];
}

function overflowOf(part: Element, { overflowing }: History): Overflow {
  // Unlike `clientHeight`, this has fractions, which a probe of one pixel needs.
  const height = parseFloat(getComputedStyle(part).height);
  const before = overflowing.get(part) ?? { viewport: innerHeight, height };
  const growth = innerHeight - before.viewport;
  if (growth) before.slope = (height - before.height) / growth;
  overflowing.set(part, before);
  return { hidden: hiddenIn(part), slope: before.slope };
}

export function measureLayer(layer: Layer, history: History): LayerMeasurement {
  const now = placeOf(layer);
  return {
    now,
    first: (history.first ??= now),
    overflows:
      layer.isNotice || isUnfolding(layer) ? [] : overflowingParts(layer).map((part) => overflowOf(part, history)),
    // An absolute layer that no script places cannot flip, so it needs no margin.
    margin: layer.fixed || layer.isScripted ? MARGIN : 0,
    screen: screenHeight(),
    isNotice: layer.isNotice,
    isLightbox: !layer.isAnchored && !!mediaOf(layer.fixed as HTMLElement),
  };
}

/**
 * The picker of a `select` with `appearance: base-select` is in the page, but is no element. Gives the room that it
 * needs.
 */
export function roomForPicker(select: Element | null | undefined): number {
  const isOpen = select && getComputedStyle(select).appearance === 'base-select' && select.matches(':open');
  if (!isOpen) return 0;
  const listHeight = [...select.children].reduce((sum, child) => sum + child.getBoundingClientRect().height, 0);
  return Math.ceil(select.getBoundingClientRect().bottom + Math.min(listHeight, screenHeight() / 2) + MARGIN);
}
