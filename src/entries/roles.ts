/* The parts of each role. */
import type { Part } from '../connection/feature';
import { retryOnline } from '../connection/frame-life';
import { guest } from '../connection/guest';
import { frameHost } from '../connection/host';
import { contextGuest } from '../features/context/guest';
import { contextHost } from '../features/context/host';
import { dataGuest, dataHost } from '../features/data/host';
import { overlapHost } from '../features/overlap/host';
import { escapeGuest, restoreFocusGuest } from '../features/overlay/guest';
import { resetGuest } from '../features/reset/guest';
import { colorSchemeGuest, colorSchemeHost } from '../features/scheme/host';
import { linksGuest } from '../features/scroll/guest';
import { scrollHost, watchViewport } from '../features/scroll/host';
import { revealHost } from '../features/scroll/protocol';
import { autoResizeGuest, autoResizeHost } from '../features/size/guest';
import { resizeIframe } from '../features/size/host';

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
