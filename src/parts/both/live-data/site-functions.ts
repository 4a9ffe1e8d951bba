/*
 * A site writes `onBooked: (booking) => save(booking)` for its own sake, with no thought of what `save` returns or
 * throws. So the guest gets no result from a listener, and no error but one that was made for it.
 */
import { RpcError } from '../../../base/errors';
import type { Handler } from '../../../base/values';
import { HANDLER_FAILED } from '../../../jsonrpc/codes';

// A path that ends in `onBooked`, `on_booked`, `onBooked[0]` or `on.booked`.
const LISTENER = /\.(on[^a-z.[][^.[]*|on\.[^.[]+)(\[\d+])*$/;

/** `path` is where the function was in the data or in a call. `answers` names the listeners whose result is meant to cross. */
export function asSiteFunction(run: Handler, path: string, answers: readonly string[]): Handler {
  const [, listener] = LISTENER.exec(path) ?? [];
  const isListener = listener && !answers.includes(listener);
  return async (...args) => {
    try {
      const result = await run(...args);
      return isListener ? undefined : result;
    } catch (error) {
      // One with that code only relays what some other handler threw.
      if (error instanceof RpcError && error.code !== HANDLER_FAILED) throw error;
      reportError(error);
      throw new RpcError(HANDLER_FAILED, `The site's function at ${path} failed. Its error is in the site's console.`);
    }
  };
}
