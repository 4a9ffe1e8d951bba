import { RpcError } from '../base/errors';
import { later } from '../base/promises';
import { connectTimeoutOf, type HostConfig } from '../rpc/config';
import type { Role } from '../rpc/role';
import { createConnection } from '../transport/window/connection';
import { hostWire, type HostOptions } from '../transport/window/host';

/** The host of a window that the user opened. There is no frame to make, size or remove. */
export function popupRole(config: HostConfig, options: HostOptions): Role {
  const connection = createConnection({
    carries: 'clone',
    createWire: (line) => hostWire(line, options),
    target: () => config.popup,
    separate: true,
    timeout: connectTimeoutOf(config),
    advice: `the popup on ${options.expected}. Check that its page constructs an Rpc.`,
  });
  return {
    transport: connection,
    start() {
      if (config.popup) connection.begin();
      else
        later(() =>
          connection.abort(new RpcError('LOAD_FAILED', 'The popup was blocked. Call window.open from a click.')),
        );
      return [];
    },
  };
}
