/*
 * A theme that rewrites HTML, or a router that restores it, makes a copy of a container with a dead frame in it. No
 * attribute declares a container that the `mount` command filled, so a comment beside the frame says whose copy it is.
 */
import { randomId } from '../../base/values';
import { FRAME_MARK, inUse } from '../../embed/engine/adopt';
import { showFallback } from './fallback';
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
export const findCopies = (prefix: string): Copy[] =>
  [...document.querySelectorAll<HTMLIFrameElement>(`iframe[${FRAME_MARK}="${prefix}"]`)]
    .filter((iframe) => !inUse.has(iframe))
    .flatMap(copyAround);
