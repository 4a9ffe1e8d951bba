/* What a visitor sees of a floating box. Libraries put that inside wrappers that paint nothing, or only a backdrop. */
import { hasColor } from '../../dom/css';
import { isTransparent, spansViewport } from '../../dom/floating';
import { childrenOf } from '../../dom/tree';

export const MEDIA = 'img,video,canvas,iframe';
const LEAVES = `${MEDIA},svg,input,select,textarea,button`;
// Wrappers are neither deep nor wide.
const DEEPEST = 10;
const MOST_CHILDREN = 30;

// The slack is for a scrollbar's gutter.
export const fillsViewport = (element: HTMLElement): boolean =>
  spansViewport(element) && element.offsetWidth > innerWidth - 20;

const hasOwnText = ({ childNodes }: Element): boolean =>
  [...childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim());

/** The outermost elements in `element` that paint something. */
export function paintedParts(element: HTMLElement, depth = 0): HTMLElement[] {
  const { display, visibility, backgroundColor, boxShadow, borderTopWidth, overflowY } = getComputedStyle(element);
  if (display === 'none' || depth > DEEPEST || isTransparent(element)) return [];
  // A text for screen readers is one pixel wide.
  const hasSize = element.offsetHeight > 2 && element.offsetWidth > 2;
  const isBackdrop = hasSize && fillsViewport(element);
  const isPainted = hasColor(backgroundColor) || boxShadow !== 'none' || parseFloat(borderTopWidth);
  if (
    hasSize &&
    visibility === 'visible' &&
    (element.matches(LEAVES) || hasOwnText(element) || (isPainted && !isBackdrop))
  )
    return [element];
  const clips = overflowY !== 'visible' && !isBackdrop;
  if (clips && !hasSize) return [];
  const children = childrenOf(element).slice(0, MOST_CHILDREN) as HTMLElement[];
  const parts = children.flatMap((child) => paintedParts(child, depth + 1));
  return clips && parts.length && element.scrollHeight > element.clientHeight + 1 ? [element] : parts;
}

/** The smallest rectangle around them all. */
export function boundsOf(elements: Element[]): DOMRect {
  const rects = elements.map((element) => element.getBoundingClientRect());
  const edges = (side: 'left' | 'top' | 'right' | 'bottom'): number[] => rects.map((rect) => rect[side]);
  const [left, top] = [Math.min(...edges('left')), Math.min(...edges('top'))];
  return new DOMRect(left, top, Math.max(...edges('right')) - left, Math.max(...edges('bottom')) - top);
}

/** The photo or film that a lightbox shows. Its neighbours wait to either side. */
export function mediaOf(wrapper: HTMLElement): HTMLElement | undefined {
  const areaOf = (part: Element): number => {
    const { left, right, width, height } = part.getBoundingClientRect();
    return left < innerWidth && right > 0 ? width * height : 0;
  };
  const parts = spansViewport(wrapper) ? paintedParts(wrapper) : [];
  const largest = Math.max(1, ...parts.filter((part) => !part.matches('button')).map(areaOf));
  // It may be on a placeholder of its own size, which comes first, or in a frame that has its shadow.
  const isMedia = (element: Element | null): boolean => !!element?.matches(MEDIA) && areaOf(element) > largest * 0.8;
  return parts.reverse().find((part) => isMedia(part) || isMedia(part.querySelector(MEDIA)));
}

/** A bar that is about to slide in is just outside the viewport. */
export const isOutOfViewport = ({ top, bottom }: DOMRect): boolean => top >= innerHeight - 1 || bottom <= 1;
