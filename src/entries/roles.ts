/* The features of each role. To add one, or to take one out, change its lines here. */
import { refuseLeftOut } from '../compat/left-out';
import type { GuestConfig, HostConfig } from '../config';
import type { Additions, Features, Host, Side } from '../connection/feature';
import { isFramed } from '../connection/guest';
import { frameRole } from '../connection/host';
import { BaseRpc } from '../connection/rpc';
import { contextGuest } from '../features/context/guest';
import { contextHost } from '../features/context/host';
import { dataGuest } from '../features/data/guest';
import { dataHost } from '../features/data/host';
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

/** For a frame on any wire. */
export function frameFeatures(host: Host<HostConfig>): (Additions | void)[] {
  const size = sizeHost(host);
  return [
    size,
    contextHost(host),
    schemeHost(host),
    revealHost(host),
    noScrollHost(),
    scrollHost(host, size),
    viewportHost(host),
    overlapHost(host, size),
    noOverlayHost(),
  ];
}

// Data comes first, since it throws for what it cannot copy.
export const hostFeatures: Features<Host<HostConfig>> = (host) => [dataHost(host), ...frameFeatures(host)];

export const popupFeatures: Features<Side<HostConfig>> = (host) => [dataHost(host)];

export function guestFeatures(guest: Side<GuestConfig>): (Additions | void)[] {
  const anywhere = [dataGuest(guest), contextGuest(guest), resetGuest(guest)];
  if (!isFramed()) return [...anywhere, overlayGuest(guest)];
  const reveal = scrollGuest(guest);
  const overlap = overlapGuest(guest);
  const layers = layersGuest(guest, reveal, overlap.createStage);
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
  refuseLeftOut(config, api);
  return new BaseRpc(config, api, frameRole(hostFeatures, owner));
};
