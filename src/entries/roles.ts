/* The parts of each role. */
import { autoResizeGuest } from '../features/size/guest';
import { autoResizeHost } from '../features/size/guest';
import { colorSchemeHost } from '../features/scheme/host';
import { colorSchemeGuest } from '../features/scheme/host';
import { contextGuest } from '../features/context/guest';
import { contextHost } from '../features/context/host';
import { escapeGuest } from '../features/overlay/guest';
import { frameHost } from '../connection/host';
import { guest } from '../connection/guest';
import { resizeIframe } from '../features/size/host';
import { scrollHost } from '../features/scroll/host';
import { watchViewport } from '../parts/host/watch-viewport';
import { linksGuest } from '../features/scroll/guest';
import { dataHost } from '../features/data/host';
import { dataGuest } from '../features/data/host';
import { overlapHost } from '../features/overlap/host';
import { restoreFocusGuest } from '../parts/guest/restore-focus';
import { retryOnline } from '../connection/frame-life';
import { resetGuest } from '../features/reset/guest';
import { revealHost } from '../features/scroll/protocol';
import type { Part } from '../connection/feature';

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
