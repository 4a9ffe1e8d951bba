import type { Plan } from '../../rpc/plan';
import { compileAcl } from '../../transport/acl';
import type { Terms } from '../../transport/window/connection';

/** The terms of any host. `origin` is what it admits when `origins` does not say. */
export function hostTerms({ config: { origins, channel }, handing }: Plan, origin?: string): Terms {
  return {
    allows: origins == null ? (actual) => actual === origin : compileAcl(origins, 'origins'),
    expected: `${origins ?? origin}`,
    channel: channel ?? undefined,
    ...handing,
  };
}
