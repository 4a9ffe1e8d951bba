import type { Plan } from '../../connection/feature';
import { compileAcl } from '../../transport/acl';
import type { WireOptions } from '../../transport/window/connection';

/** The wire options of any host. `origin` is what it admits when `origins` does not say. */
export function hostWireOptions({ config: { origins, channel }, handshake }: Plan, origin?: string): WireOptions {
  return {
    allows: origins == null ? (actual) => actual === origin : compileAcl(origins, 'origins'),
    expected: `${origins ?? origin}`,
    channel: channel ?? undefined,
    ...handshake,
  };
}
