import { RpcError } from '../base/errors';
import { later, noop } from '../base/promises';
import { realm } from '../core/realm';
import { compileAcl } from '../transport/acl';
import { createConnection } from '../transport/window/connection';
import { guestWire } from '../transport/window/guest';
import { isMadeFromHtml, readKey } from '../transport/window/handshake';
import { connectTimeoutOf, type AclConfig } from './config';
import type { CreateRole, Features, Protocol, Side } from './feature';

/** A host calls it to learn that the guest is responsive, and has sent its first messages. */
export const PING = 'rpc.ping';

const OUR_PROTOCOL: Protocol = { carries: 'clone', createWire: guestWire };

const NO_HOST =
  'This page has no host: it is not in a frame, and has no opener or was cut off by Cross-Origin-Opener-Policy.';

/** A guest in a popup has no frame to size, scroll or close. */
export const isFramed = (): boolean => window.parent !== window;

/** The role of a page in a frame or a popup. */
export const guestRole =
  <Config extends AclConfig>(features: Features<Side<Config>>, protocol = OUR_PROTOCOL): CreateRole<Config> =>
  (config, extras) => {
    const fakeRole = realm().fakeRole as CreateRole<Config> | undefined;
    if (fakeRole) return fakeRole(config, extras);
    const wireOptions = {
      // A page made from `html` was written by its parent.
      allows: compileAcl(config.acl ?? (isMadeFromHtml() ? '*' : undefined), 'acl'),
      channel: config.channel ?? undefined,
      key: readKey(),
      ...extras,
    };
    const host = (isFramed() ? window.parent : window.opener) as Window | null;
    const transport = createConnection({
      carries: protocol.carries,
      createWire: (link) => protocol.createWire(link, wireOptions),
      target: () => host,
      separate: !isFramed(),
      timeout: connectTimeoutOf(config),
      advice: () => 'the host. Check that it constructs an Rpc for this window, on the same channel.',
    });
    return {
      transport,
      add: (side) => [{ methods: { [PING]: noop } }, ...features({ ...side, config })],
      begin() {
        if (host) transport.begin();
        else later(() => transport.abort(new RpcError('NO_HOST', NO_HOST)));
      },
    };
  };
