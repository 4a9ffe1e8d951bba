/* The parts of each role. */
import { autoResizeGuest } from '../parts/auto-resize';
import { autoResizeHost } from '../parts/auto-resize';
import { colorSchemeHost } from '../parts/color-scheme';
import { colorSchemeGuest } from '../parts/color-scheme';
import { contextGuest } from '../parts/context/guest';
import { contextHost } from '../parts/context/host';
import { escapeGuest } from '../parts/escape';
import { frameHost } from '../parts/frame-host';
import { guest } from '../parts/guest';
import { resizeIframe } from '../parts/host-methods/resize-iframe';
import { scrollHost } from '../parts/host-methods/scroll-host';
import { watchViewport } from '../parts/host-methods/watch-viewport';
import { linksGuest } from '../parts/links';
import { dataHost } from '../parts/live-data/part';
import { dataGuest } from '../parts/live-data/part';
import { overlapHost } from '../parts/overlap';
import { restoreFocusGuest } from '../parts/restore-focus';
import { retryOnline } from '../parts/retry-online';
import { revealHost } from '../parts/reveal';
import type { Part } from '../rpc/plan';

export const HOST_PARTS: Part[] = [
  dataHost,
  contextHost,
  frameHost,
  retryOnline,
  resizeIframe,
  scrollHost,
  watchViewport,
  colorSchemeHost,
  revealHost,
  overlapHost,
  autoResizeHost,
];

export const GUEST_PARTS: Part[] = [
  dataGuest,
  contextGuest,
  guest,
  colorSchemeGuest,
  linksGuest,
  escapeGuest,
  restoreFocusGuest,
  autoResizeGuest,
];
