import { checkOptional } from '../base/checks';
import { RpcError } from '../base/errors';
import { later, noop } from '../base/promises';
import { compileAcl } from '../transport/acl';
import { createConnection } from '../transport/window/connection';
import { guestWire } from '../transport/window/guest';
import { isMadeFromHtml, readKey } from '../transport/window/handshake';
import { connectTimeoutOf, isHostConfig } from './config';
import type { Dialect, Part } from './feature';

/** A host calls it to learn that the guest is responsive, and has sent its first messages. */
export const PING = 'rpc.ping';

const NO_HOST =
  'This page has no host: it is not in a frame, and has no opener or was cut off by Cross-Origin-Opener-Policy.';

/** The role of a page in a frame or a popup. */
export const guest: Part = (plan) => {
  const { config } = plan;
  if (isHostConfig(config)) return;
  checkOptional(config, 'boolean', ['inherit']);
  const { carries, createWire }: Dialect = plan.dialect ?? { carries: 'clone', createWire: guestWire };
  const wireOptions = {
    // A page made from `html` was written by its parent.
    allows: compileAcl(config.acl ?? (isMadeFromHtml() ? '*' : undefined), 'acl'),
    channel: config.channel ?? undefined,
    key: readKey(),
    ...plan.handshake,
  };
  const isFramed = window.parent !== window;
  const host = (isFramed ? window.parent : window.opener) as Window | null;
  const connection = createConnection({
    carries,
    createWire: (link) => createWire(link, wireOptions),
    target: () => host,
    separate: !isFramed,
    timeout: connectTimeoutOf(config),
    advice: 'the host. Check that it constructs an Rpc for this window, on the same channel.',
  });

  plan.role = { transport: connection };
  return ({ registry }) => {
    registry.defaults.set(PING, noop);
    if (host) connection.begin();
    else later(() => connection.abort(new RpcError('NO_HOST', NO_HOST)));
  };
};
