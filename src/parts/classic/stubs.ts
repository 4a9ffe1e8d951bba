import type { RpcError } from '../../base/errors';
import { isFunction, isObject, type Handler } from '../../base/kinds';
import { report } from '../../base/report';
import type { Session } from '../../jsonrpc/session';
import type { ClassicStub } from '../../rpc/api';
import { asJson } from './json';

export function createStub(session: Session, method: string, namedParams: unknown, timeout: number): ClassicStub {
  function toParams(args: unknown[]): unknown {
    const values = asJson(args);
    return namedParams && values.length === 1 && isObject(values[0]) ? values[0] : values;
  }

  const call = async (args: unknown[]): Promise<unknown> =>
    asJson(await session.call(method, toParams(args), { timeout }));

  return (...args) => {
    const callbacks: Handler[] = [];
    while (callbacks.length < 2 && isFunction(args[args.length - 1])) callbacks.unshift(args.pop() as Handler);
    const [success, error] = callbacks;
    if (!success) return session.notify(method, toParams(args));
    call(args)
      .then(success, ({ code, message, data }: RpcError) =>
        error?.(data === undefined ? { code, message } : { code, message, data }),
      )
      .catch(report);
  };
}
