import { invalidConfig } from '../base/checks';
import { DEFAULT_DEPTH } from '../jsonrpc/limits';
import { mapValue } from '../jsonrpc/values/walk';
import type { HostConfig } from '../rpc/config';
import { compileAcl } from '../transport/acl';
import type { Terms } from '../transport/window/connection';

function copyData(data: unknown): unknown {
  try {
    return data === undefined ? data : structuredClone(mapValue(data, 'data', DEFAULT_DEPTH, (value) => value));
  } catch (error) {
    throw invalidConfig('data', `a value that can be cloned (${error})`);
  }
}

/** The terms of any host. `origin` is what it admits when `origins` does not say. */
export function hostTerms({ origins, channel, data }: HostConfig, origin?: string): Terms {
  return {
    allows: origins == null ? (actual) => actual === origin : compileAcl(origins, 'origins'),
    expected: `${origins ?? origin}`,
    channel: channel ?? undefined,
    data: copyData(data),
  };
}
