import { RpcError } from '../../base/errors';
import type { AnyFunction } from '../../base/values';
import { METHOD_NOT_FOUND } from '../../jsonrpc/codes';
import type { Session } from '../../core/session';

/** Offers the guest a method that gives way to the host's own. One that is not `allowed` names `option` instead. */
export function offer(
  { registry }: Session,
  name: string,
  option: string,
  allowed: unknown,
  method: AnyFunction,
): void {
  const forbid = (): never => {
    throw new RpcError(METHOD_NOT_FOUND, `The host does not allow "${name}". See its option "${option}".`);
  };
  registry.defaults.set(name, allowed ? method : forbid);
}
