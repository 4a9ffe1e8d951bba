import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { later } from '../base/promises';
import { createConnection } from '../transport/window/connection';
import { hostWire } from '../transport/window/host';
import { connectTimeoutOf } from './config';
import type { Part } from './feature';
import { hostWireOptions } from './host';

/** The role of a page that opened a window. There is no frame to make, size or remove. */
export const popupHost: Part = (plan) => {
  const { config } = plan;
  const { popup } = config;
  if (popup === undefined) return;
  check(!popup || 'closed' in Object(popup), 'popup', 'what window.open returned');
  check(config.origins, 'origins', 'given along with "popup"');
  const wireOptions = hostWireOptions(plan);
  const connection = createConnection({
    carries: 'clone',
    createWire: (link) => hostWire(link, wireOptions),
    target: () => popup,
    separate: true,
    timeout: connectTimeoutOf(config),
    advice: `the popup on ${wireOptions.expected}. Check that its page constructs an Rpc.`,
  });

  plan.role = { transport: connection };
  return () => {
    if (popup) connection.begin();
    else
      later(() =>
        connection.abort(new RpcError('LOAD_FAILED', 'The popup was blocked. Call window.open from a click.')),
      );
  };
};
