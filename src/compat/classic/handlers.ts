import { report } from '../../base/errors';
import { defer, NativePromise, noop } from '../../base/promises';
import { isThenable, type Fields, type Handler } from '../../base/values';
import { currentCall, servedCall } from '../../core/realm';
import type { Handle } from '../options';
import { asJson, toClassicError } from './values';

/** The first use of any of these is the answer. */
interface Answer {
  success(value?: unknown): void;
  error(message?: unknown, data?: unknown, code?: unknown): void;
  thrown(error: unknown): void;
}

/** Runs old code that may answer now, later or never. Nobody waits for a notification, so nothing is kept for one. */
function answerOnce(start: (answer: Answer) => void): Promise<unknown> | void {
  if (servedCall()?.id === undefined) return start({ success: noop, error: noop, thrown: report });
  const { promise, resolve, reject } = defer<unknown>();

  function attempt(task: () => void): void {
    try {
      task();
    } catch (error) {
      reject(error);
    }
  }

  const answer: Answer = {
    success: (value) => attempt(() => resolve(asJson(value))),
    error: (message, data, code) => attempt(() => reject(toClassicError(message, data, code))),
    thrown: reject,
  };
  attempt(() => start(answer));
  return promise;
}

/** Makes a method of `fn(...args, success, error)`. */
export function fromLocal(method: Handler, scope: unknown): Handler {
  return (...args) =>
    answerOnce(({ success, error, thrown }) => {
      const result = method.call(scope, ...asJson(args), success, (message: unknown, data: unknown) =>
        error(message, data),
      );
      if (isThenable(result)) NativePromise.resolve(result).then(success, thrown);
      else if (result !== undefined) success(result);
    });
}

/** Makes a fallback of `handle(request, send)`. */
export function fromHandle(handle: Handle): (method: string, params: unknown) => unknown {
  // Old peers had one `send` for all requests, so code may keep any of them and go by the response's id.
  const unanswered = new Map<unknown, Answer>();
  return (method, params) =>
    answerOnce((answer) => {
      const ownId = servedCall()?.id;
      if (ownId !== undefined) {
        unanswered.set(ownId, answer);
        currentCall().signal.addEventListener('abort', () => unanswered.delete(ownId));
      }
      handle(asJson({ jsonrpc: '2.0', id: ownId, method, params }), (response) => {
        const { id = ownId, result, error } = response as { id?: unknown; result?: unknown; error?: Fields };
        const target = id === ownId ? answer : unanswered.get(id);
        if (unanswered.get(id) === target) unanswered.delete(id);
        if (error) target?.error(error.message, error.data, error.code);
        else target?.success(result);
      });
    });
}
