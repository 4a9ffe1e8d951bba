/*
 * What we replace in a guest's page, for as long as it is connected. Each is for libraries that fail without it.
 * test/layers/quirks.page.js shows the one that is named here failing. PhotoSwipe's slow lightbox is in test/libraries/.
 *
 *   viewport-override.ts      Material Web   Sizes its menu by the viewport, once, as it opens.
 *   deferred-resize.ts        Radix          Closes its menu on any resize.
 *   repeated-resize.ts        PhotoSwipe     Misses a resize that comes while it opens.
 *   focus.ts                  MUI            Focuses a wrapper that is as tall as the frame.
 *                             Material Web   Opens a native dialog, which the browser focuses.
 *   stuck-animations.ts       Bootstrap      Slides its drawer in as the frame is lifted. test/libraries/ shows it under load.
 *   scroll-into-view.ts       htmx           Scrolls to content that the frame has yet to grow for.
 */
import type { Reveal } from '../../scroll/guest';
import type { SizedPage } from '../../size/room';
import type { OpenLayer, OpenLayers } from '../open-layers';
import type { ResizeDeferrer } from './deferred-resize';
import { createResizeRepeater } from './repeated-resize';
import { completeScrolls } from './scroll-into-view';
import type { ViewportOverride } from './viewport-override';

// Milliseconds after a menu opens in which a resize is taken to come with it, as one for a field's error does.
const OPENING = 1000;

export const isOpening = ({ openedAt }: OpenLayer): boolean => performance.now() - openedAt < OPENING;

/** What the quirks know of the layers. */
export interface KnownLayers {
  resizeDeferrer: ResizeDeferrer;
  viewport: ViewportOverride;
  reveal: Reveal;
  tracker: OpenLayers;
  /** Those of the last measurement. */
  known(): OpenLayer[];
  isMenu(open: OpenLayer): boolean;
  hasRoom(): boolean;
}

export function applyQuirks({ onChange, signal }: SizedPage, layers: KnownLayers): void {
  const { resizeDeferrer, viewport, reveal, tracker, known, isMenu, hasRoom } = layers;

  /** Returns whether the page's listeners must not hear of it yet. */
  function onResize(): boolean {
    viewport.end();
    onChange();
    // A menu may have opened since the last measurement.
    const open = tracker.update();
    repeatResize(open);
    return open.some((one) => isMenu(one) && (isOpening(one) || (hasRoom() && one.isAsked)));
  }

  const repeatResize = createResizeRepeater(known, isMenu, signal);
  resizeDeferrer.start(onResize, signal);
  completeScrolls(reveal, signal);
}
