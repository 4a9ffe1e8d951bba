/* The style of xdm.js and easyXDM, as a thin adapter over a session. */
import { servedCall } from '../jsonrpc/context';
import { report } from '../jsonrpc/emitter';
import { check, checkOptional, HANDLER_FAILED, RpcError } from '../jsonrpc/errors';
import { isFunction, isObject, isString, isThenable, type Fields, type Handler } from '../jsonrpc/kinds';
import type { PeerApi } from '../jsonrpc/options';
import { defer, NativePromise, noop } from '../jsonrpc/promises';
import type { Session } from '../jsonrpc/session';
import { stringify } from '../jsonrpc/values/json';
import type { Serializer } from '../transport/window/legacy';

/** What a stub's error callback gets. */
export interface ClassicError {
  code: number | string;
  message: string;
  data?: unknown;
}

/** `stub(...args, success?, error?)`. With no callback it sends a notification. */
export type ClassicStub = (...args: unknown[]) => void;

/** The callback style of xdm.js and easyXDM. Values follow JSON's rules. */
export interface ClassicApi<Stubs extends string = string> {
  /** Each is called as `fn(...args, success, error)`, and answers by returning, throwing or calling back. */
  local?: Record<string, CallableFunction | { method: CallableFunction; scope?: unknown }>;
  /** Puts a stub of each name on the instance. */
  remote?: Record<Stubs, { namedParams?: boolean }>;
  /** Replaces dispatch: gets every request, and answers with `send({ result })` or `send({ error })`. */
  handle?(
    request: { id?: string | number | null; method: string; params?: unknown },
    send: (response: object) => void,
  ): void;
  /** Replaces `JSON` on the legacy wire. */
  serializer?: Serializer;
}

function asJson<T>(value: T): T {
  try {
    const text = stringify(value) as string | undefined;
    return text && JSON.parse(text);
  } catch (error) {
    throw new RpcError('UNSERIALIZABLE', `A classic call carries JSON only: ${error}`);
  }
}

type Settle = (outcome: () => unknown) => void;

/** Runs old code that may answer now, later or never. Nobody waits for a notification, so nothing is kept for one. */
function answerOnce(start: (settle: Settle) => void): Promise<unknown> | undefined {
  if (servedCall()?.id === undefined) return void start(noop);
  const answer = defer<unknown>();
  const settle: Settle = (outcome) => {
    try {
      answer.resolve(asJson(outcome()));
    } catch (error) {
      answer.reject(error);
    }
  };
  try {
    start(settle);
  } catch (error) {
    answer.reject(error);
  }
  return answer.promise;
}

function failure(code: unknown, message: unknown, data: unknown): never {
  // Old code also passes an object as the message; it then travels as the data.
  const text = isString(message) ? message : `${(message as Fields | undefined)?.message ?? 'The handler failed.'}`;
  throw new RpcError(
    typeof code === 'number' ? code : HANDLER_FAILED,
    text,
    asJson(data ?? (isString(message) ? undefined : message)),
  );
}

function wrapLocal(method: Handler, scope: unknown): Handler {
  return (...args) =>
    answerOnce((settle) => {
      const success = (value?: unknown): void => settle(() => value);
      const error = (message?: unknown, data?: unknown): void => settle(() => failure(HANDLER_FAILED, message, data));
      const result = method.call(scope, ...asJson(args), success, error);
      if (isThenable(result)) {
        NativePromise.resolve(result).then(success, (thrown: unknown) =>
          settle === noop
            ? report(thrown)
            : settle(() => {
                throw thrown;
              }),
        );
      } else if (result !== undefined) success(result);
    });
}

/** Checks the classic options, and returns the `api` for the peer underneath. */
export function toPeerApi(api: PeerApi & ClassicApi): PeerApi {
  check(isObject(api as unknown), 'api', 'an object');
  checkOptional(api, 'object', ['local', 'remote']);
  checkOptional(api, 'function', ['handle']);
  const { handle, serializer } = api;
  check(
    !serializer || (isFunction(serializer.parse) && isFunction(serializer.stringify)),
    'serializer',
    'an object with parse and stringify',
  );
  if (!handle) return api;
  return {
    ...api,
    methods: undefined,
    fallback: (method, params) =>
      answerOnce((settle) =>
        handle(asJson({ jsonrpc: '2.0', id: servedCall()?.id, method, params }), (response) => {
          const { result, error } = response as { result?: unknown; error?: Fields };
          settle(() => (error ? failure(error.code, error.message, error.data) : result));
        }),
      ),
  };
}

function createStub(session: Session, method: string, namedParams: unknown, timeout: number): ClassicStub {
  return (...args) => {
    const callbacks: Handler[] = [];
    while (callbacks.length < 2 && isFunction(args[args.length - 1])) callbacks.unshift(args.pop() as Handler);
    const [success, error] = callbacks;
    const params = (): unknown => {
      const values = asJson(args);
      return namedParams && values.length === 1 && isObject(values[0]) ? values[0] : values;
    };
    if (!success) return session.notify(method, params());

    const invoke = async (): Promise<unknown> => asJson(await session.call(method, params(), { timeout }));
    invoke()
      .then(success, ({ code, message, data }: RpcError) =>
        error?.(data === undefined ? { code, message } : { code, message, data }),
      )
      .catch(report);
  };
}

/** Exposes `local` and puts the stubs on `instance`. Returns the stubs' remover. */
export function installClassic(instance: object, session: Session, api: PeerApi & ClassicApi): () => void {
  const { defaults } = session.registry;
  const { local, handle } = api;
  if (handle) defaults.forEach((_, name) => name.startsWith('rpc.') || defaults.delete(name));
  for (const [name, entry] of Object.entries((!handle && local) || {})) {
    const { method, scope } = isFunction(entry) ? { method: entry, scope: undefined } : (Object(entry) as Fields);
    // Old code passes whole objects as `local`, data members and all.
    if (isFunction(method)) defaults.set(name, wrapLocal(method, scope));
  }

  const stubs = Object.entries(api.remote ?? {});
  for (const [name, options] of stubs) {
    const value = createStub(session, name, options?.namedParams, api.timeout ?? 0);
    Object.defineProperty(instance, name, { value, configurable: true, enumerable: true, writable: true });
  }
  return () => stubs.forEach(([name]) => delete (instance as Fields)[name]);
}
