/* The parts of each role. */
import { autoResizeGuest } from '../parts/both/auto-resize';
import { autoResizeHost } from '../parts/both/auto-resize';
import { colorSchemeHost } from '../parts/both/color-scheme';
import { colorSchemeGuest } from '../parts/both/color-scheme';
import { contextGuest } from '../parts/both/context/guest';
import { contextHost } from '../parts/both/context/host';
import { escapeGuest } from '../parts/guest/escape';
import { frameHost } from '../parts/host/frame';
import { guest } from '../parts/guest/role';
import { resizeIframe } from '../parts/host/resize-iframe';
import { scrollHost } from '../parts/host/scroll-host';
import { watchViewport } from '../parts/host/watch-viewport';
import { linksGuest } from '../parts/guest/links';
import { dataHost } from '../parts/both/live-data/part';
import { dataGuest } from '../parts/both/live-data/part';
import { overlapHost } from '../parts/host/overlap';
import { restoreFocusGuest } from '../parts/guest/restore-focus';
import { retryOnline } from '../parts/host/retry-online';
import { resetGuest } from '../parts/both/reset';
import { revealHost } from '../parts/both/reveal';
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
  resetGuest,
  guest,
  colorSchemeGuest,
  linksGuest,
  escapeGuest,
  restoreFocusGuest,
  autoResizeGuest,
];
