/*
 * A theme that rewrites HTML, or a router that restores it, makes a copy of a container with a dead frame in it. No
 * attribute declares a container that the `mount` command filled, so a comment beside the frame says whose copy it is.
 */
import { listen } from '../../base/signals';
import { randomId } from '../../base/values';
import { FRAME_MARK, showFallback } from '../fallback';
import type { Front } from '../seam';
import type { Widget } from './widget';

const MARK = 'xdm:';
const marks = /* @__PURE__ */ new WeakMap<Node, string>();

export function createMarker({ container }: Widget): Comment {
  if (!marks.has(container)) marks.set(container, MARK + randomId());
  return new Comment(marks.get(container));
}

const isMarker = (node: Node): boolean => node.nodeType === Node.COMMENT_NODE && `${node.nodeValue}`.startsWith(MARK);

export const markersIn = (container: Node): ChildNode[] => [...container.childNodes].filter(isMarker);

export interface Copy {
  readonly container: Element;
  isOf(original: Node): boolean;
  /** Removes the dead frame, and shows the fallback. */
  clear(): void;
}

function copyAround(iframe: Element): Copy[] {
  for (let container = iframe.parentElement; container; container = container.parentElement) {
    const [marker] = markersIn(container);
    if (!marker) continue;
    const clear = (): void => {
      iframe.remove();
      marker.remove();
      showFallback(container);
    };
    return [{ container, clear, isOf: (original) => marks.get(original) === marker.nodeValue }];
  }
  return [];
}

/** The containers in the page with a frame of ours that no mount is using. */
export const findCopies = ({ prefix, inUse }: Front): Copy[] =>
  [...document.querySelectorAll<HTMLIFrameElement>(`iframe[${FRAME_MARK}="${prefix}"]`)]
    .filter((iframe) => !inUse.has(iframe))
    .flatMap(copyAround);

/** How many frames of one widget the page has removed in a row, with no input or navigation between. */
export interface RemountCount {
  count: number;
  /** When the last of them was made. */
  time: number;
  /** The page's URL and the visitor's last input at that time. */
  urlAndInputs: string;
}

/**
 * Enough for a page that hydrates, morphs and is rewritten by its theme. Past it, the page is removing each frame that
 * we add.
 */
export const MOST_REMOUNTS = 5;
// Milliseconds. A frame that lasted this long was not removed because we added it.
const LONG_LIFE = 10_000;

/** Returns the function that counts one more frame. */
export function createRemountCounter(): (remountCount?: RemountCount) => RemountCount {
  let inputs = 0;
  for (const type of ['pointerdown', 'keydown']) listen(window, type, () => inputs++, undefined, true);

  return (remountCount) => {
    const time = performance.now();
    const urlAndInputs = `${location.href} ${inputs}`;
    const goesOn = remountCount?.urlAndInputs === urlAndInputs && time - remountCount.time < LONG_LIFE;
    return { count: goesOn ? remountCount.count + 1 : 1, time, urlAndInputs };
  };
}
