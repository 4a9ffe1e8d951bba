import { isObject } from '../../../base/values';
import { report } from '../../../base/report';
import type { Session } from '../../../core/session';
import type { ClassicStub } from '../../../connection/types';
import { takeCallbacks } from './callbacks';
import type { ClassicError } from './errors';
import { asJson } from '../../../compat/classic/values';

export interface StubOptions {
  namedParams: unknown;
  timeout: number;
  isOldWire: boolean;
}

export function createStub(
  session: Session,
  method: string,
  { namedParams, timeout, isOldWire }: StubOptions,
): ClassicStub {
  function toParams(args: unknown[]): unknown {
    const values = asJson(args);
    return namedParams && values.length === 1 && isObject(values[0]) ? values[0] : values;
  }

  function describe({ code, message, data, given }: ClassicError): object {
    if (isOldWire && given) return { code, ...given };
    return data === undefined ? { code, message } : { code, message, data };
  }

  const call = async (args: unknown[]): Promise<unknown> =>
    asJson(await session.call(method, toParams(args), { timeout }));

  return (...args) => {
    const [success, error] = takeCallbacks(args);
    if (!success) return session.notify(method, toParams(args));
    call(args)
      .then(success, (failure) => error?.(describe(failure)))
      .catch(report);
  };
}
