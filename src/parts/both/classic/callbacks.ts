import { isFunction, type Handler } from '../../../base/values';

/** Takes `success` and `error`, as many as were given, off the end of a stub's arguments. */
export function takeCallbacks(args: unknown[]): Handler[] {
  const callbacks: Handler[] = [];
  while (callbacks.length < 2 && isFunction(args[args.length - 1])) callbacks.unshift(args.pop() as Handler);
  return callbacks;
}
