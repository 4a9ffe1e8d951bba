/* Which layers are open, and since when. */
import { findMarked } from '../../dom/floating';
import { ancestorsOf } from '../../dom/tree';
import type { Input } from '../size/input';
import type { Triggers } from '../size/triggers';
import { watchAppearances } from './appearances';
import { describeFloat, describeMarked, type Layer } from './find';
import { boundsOf, paintedParts } from './painted';

// Pixels between a control and its menu, at most.
const WIDEST_GAP = 32;
// Pixels. An absolute box that is lower, and that fits, is a label or a badge.
const LOWEST_MENU = 48;
// Milliseconds. A menu closes at a press elsewhere, and a notice in time. What outlasts these is part of the page.
const TIME_TO_CLOSE = 1000;
const LONGEST_NOTICE = 15_000;

export interface OpenLayer {
  layer: Layer;
  readonly openedAt: number;
  /** The control that it opened beside. */
  anchor?: Element | undefined;
  /** When the visitor first pressed something else. */
  leftAt?: number;
  /** A press or a key opened it, and the visitor has since pressed nothing but menus. */
  isAsked?: boolean;
  /** It is a notice that has slid out of the viewport. */
  hasLeft?: boolean;
  /** False for one that came with the page, or has stayed. */
  isTransient: boolean;
}

export interface OpenLayers {
  /** Reads the page. An object stands for its layer until that closes. */
  update(): OpenLayer[];
  isUnseen(box: Element): boolean;
}

function isBeside(control: Element | undefined, { top, bottom, left, right }: DOMRect): boolean {
  const rect = control?.getBoundingClientRect();
  if (!rect || rect.height > innerHeight - 2) return false;
  return (
    Math.min(Math.abs(top - rect.bottom), Math.abs(rect.top - bottom)) < WIDEST_GAP &&
    left < rect.right &&
    right > rect.left
  );
}

const isInside = (inner: DOMRect, outer: DOMRect): boolean =>
  inner.top > outer.top - 8 && inner.bottom < outer.bottom + 8;

/** A slide of a carousel stays inside its parent, or is clipped by it. A menu hangs out. */
function overflowsParent({ box }: Layer): boolean {
  const bounds = box.getBoundingClientRect();
  const [, parent] = ancestorsOf(box);
  const containingBlocks = ancestorsOf((box.offsetParent ?? document.body) as HTMLElement);
  const isClipped = containingBlocks.some(
    (one) => getComputedStyle(one).overflowY !== 'visible' && !isInside(bounds, one.getBoundingClientRect()),
  );
  return !isClipped && (!parent || !isInside(bounds, parent.getBoundingClientRect()));
}

/**
 * A layer's kind is judged by its position, and we move layers. So it keeps the kind that it opened with. The exception
 * is a dialog or popover with a role: its library may place it beside a control only after opening it.
 */
function keepKind(layer: Layer, before?: Layer): Layer {
  if (!before) return layer;
  const mayBeAnchored = before.isAnchored || !layer.fixed || layer.isScripted;
  const isAnchored = layer.isUnmarked ? before.isAnchored : layer.isAnchored && mayBeAnchored;
  return { ...layer, isAnchored, isNotice: before.isNotice && layer.isNotice };
}

export function trackLayers(
  { trees, takeChanges }: Triggers,
  input: Input,
  wasShown?: (box: Element) => boolean,
): OpenLayers {
  const appearances = watchAppearances(wasShown);
  let open = new Map<HTMLElement, OpenLayer>();

  const anchorOf = (bounds: DOMRect): Element | undefined =>
    input.controls().find((control) => isBeside(control, bounds));

  /**
   * Inside another layer, only a submenu counts, or the menu of a field in that dialog. A lightbox's photo can be beside
   * the thumbnail that opened it.
   */
  function mayOpenMenu({ isNotice, isAnchored, fixed }: Layer, bounds: DOMRect): boolean {
    if (isNotice) return false;
    if (isAnchored) return true;
    const anchor = anchorOf(bounds);
    return !!anchor && ancestorsOf(anchor as HTMLElement).includes(fixed as HTMLElement);
  }

  /** Whether a box that has just appeared is a layer of its own, beside the `others`. */
  function counts(layer: Layer, others: Layer[]): boolean {
    const { source, box } = layer;
    const bounds = boundsOf(paintedParts(source));
    if (Math.min(bounds.width, bounds.height) < 16) return false;
    if (others.some(({ element }) => ancestorsOf(element).includes(source))) return false;
    const outer = others.find((other) =>
      ancestorsOf(source).includes(other.isAnchored ? other.box : (other.fixed as HTMLElement)),
    );
    if (outer && (bounds.height < LOWEST_MENU || !mayOpenMenu(outer, bounds) || !overflowsParent(layer))) return false;
    if (getComputedStyle(source).position === 'fixed') return true;
    const isCutAbove = bounds.top < -scrollY - 1;
    return (
      (isCutAbove || (input.wasPressedOrHovered() && (layer.isScripted || box.offsetHeight >= LOWEST_MENU))) &&
      overflowsParent(layer)
    );
  }

  function hasStayed({ layer, openedAt, leftAt = Infinity }: OpenLayer): boolean {
    const now = performance.now();
    const canStay = layer.isAnchored || (layer.isNotice && now - openedAt > LONGEST_NOTICE);
    return canStay && now - leftAt > TIME_TO_CLOSE;
  }

  function update(): OpenLayer[] {
    const appeared = appearances.find(takeChanges());
    const layers = findMarked(trees.all()).map((found) =>
      keepKind(describeMarked(found), open.get(found.source)?.layer),
    );
    for (const [source, { layer: before, isTransient, hasLeft }] of open) {
      const isKept = isTransient && !layers.some(({ element }) => ancestorsOf(element).includes(source));
      const layer = isKept && before.isUnmarked && !hasLeft && describeFloat(source, () => before.isAnchored);
      if (layer) layers.push(keepKind(layer, before));
      else if (isKept && before.isUnmarked) appearances.forget(source);
    }
    for (const float of appeared) {
      const layer =
        !layers.some(({ source }) => source === float) && describeFloat(float, (bounds) => !!anchorOf(bounds));
      if (layer && counts(layer, layers)) layers.push(layer);
    }

    open = new Map(
      layers.map((layer) => {
        const { source, box } = layer;
        const known = open.get(source) ?? {
          layer,
          openedAt: performance.now(),
          isAsked: input.wasPressed(),
          isTransient: !layer.isAnchored || !appearances.belongsToPage(box),
        };
        known.layer = layer;
        if (layer.isAnchored) known.anchor ??= anchorOf(box.getBoundingClientRect());
        if (known.isTransient && hasStayed(known)) {
          known.isTransient = false;
          appearances.markAsContent(source);
        }
        return [source, known];
      }),
    );
    return [...open.values()];
  }

  input.onPress((path) => {
    const all = [...open.values()];
    const isInMenu = all.some(
      ({ layer, anchor }) => layer.isAnchored && (path.includes(layer.box) || path.includes(anchor as Element)),
    );
    if (!all.some(({ layer }) => layer.isAnchored && path.includes(layer.box)))
      for (const known of all) known.isAsked = false;
    if (!isInMenu) for (const known of all) known.leftAt ??= performance.now();
  });
  return { update, isUnseen: appearances.isUnseen };
}
