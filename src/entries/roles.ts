/* The features of each role. To add one, or to take one out, change its lines here. */
import { FETCHES_LAYERS, USES_CHECKS, USES_OVERLAP, USES_SCROLL } from '../base/uses';
import { refuseLeftOut } from '../compat/left-out';
import type { GuestConfig, HostConfig } from '../config';
import type { Added, Features, Host, Side } from '../connection/feature';
import { isFramed } from '../connection/guest';
import { frameRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import { contextGuest } from '../features/context/guest';
import { contextHost } from '../features/context/host';
import { dataGuest } from '../features/data/guest';
import { dataHost } from '../features/data/host';
import { fetchedLayers } from '../features/layers/fetched';
import { layersGuest } from '../features/layers/guest';
import { overlapGuest } from '../features/overlap/guest';
import { overlapHost } from '../features/overlap/host';
import { overlayGuest } from '../features/overlay/guest';
import { noOverlayHost } from '../features/overlay/protocol';
import { resetGuest } from '../features/reset/guest';
import { schemeGuest } from '../features/scheme/guest';
import { schemeHost } from '../features/scheme/host';
import { scrollGuest } from '../features/scroll/guest';
import { noScrollHost, revealHost, scrollHost, viewportHost } from '../features/scroll/host';
import { sizeGuest } from '../features/size/guest';
import { sizeHost } from '../features/size/host';
import type { Connect } from '../widgets/engine/widget';
import { layersWith } from './layers';

/** For a frame on any wire. */
export function frameFeatures(host: Host<HostConfig>): Added[] {
  const size = sizeHost(host);
  return [
    size,
    contextHost(host),
    schemeHost(host),
    revealHost(host),
    noScrollHost(),
    USES_SCROLL && scrollHost(host, size),
    USES_SCROLL && viewportHost(host),
    USES_OVERLAP && overlapHost(host, size),
    noOverlayHost(),
  ];
}

// Data comes first, since it throws for what it cannot copy.
export const hostFeatures: Features<Host<HostConfig>> = (host) => [dataHost(host), ...frameFeatures(host)];

export const popupFeatures: Features<Side<HostConfig>> = (host) => [dataHost(host)];

export function guestFeatures(guest: Side<GuestConfig>): Added[] {
  const anywhere = [dataGuest(guest), contextGuest(guest), resetGuest(guest)];
  if (!isFramed()) return [...anywhere, overlayGuest(guest)];
  const reveal = scrollGuest(guest);
  const overlap = overlapGuest(guest);
  const startLayers = FETCHES_LAYERS
    ? fetchedLayers(async () => (await import('./layers')).layersWith(overlap))
    : layersWith(overlap);
  const layers = layersGuest(guest, reveal, startLayers);
  return [
    ...anywhere,
    schemeGuest(guest),
    overlap,
    overlayGuest(guest, layers?.hasOpenLayer),
    sizeGuest(guest, layers?.findRoom),
  ];
}

/** Makes a widget's `Rpc`, in a build that has only the host's role. Its definition has been checked. */
export const connectHost: Connect = (config, api, owner) => {
  if (USES_CHECKS) refuseLeftOut(config, api);
  return new BaseRpc(config, api, frameRole(hostFeatures, owner));
};
