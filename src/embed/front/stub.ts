import type { Stub } from '../../../loader/queue';
import { isFunction, isNative, type Fields } from '../../base/values';
import { defer, markHandled } from '../../base/promises';
import { warn } from '../../base/report';

/** The snippet's stub, or one like it where the page has only a script tag. */
export function findStub(namespace: string): Stub {
  const globals = window as unknown as Fields;
  // An element with this id shows up as an inherited global, not an own one.
  const existing = Object(
    Object.prototype.hasOwnProperty.call(window, namespace) ? globals[namespace] : undefined,
  ) as Partial<Stub>;
  if (existing._xdm) return existing as Stub;
  if (isFunction(existing) && isNative(existing)) warn(`The namespace "${namespace}" replaces the browser's own`);
  const stub = ((...args: unknown[]) => {
    const { promise, resolve, reject } = defer<unknown>();
    stub._xdm.q.push([args, resolve, reject]);
    stub._xdm.run?.();
    return markHandled(promise);
  }) as Stub;
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(existing)))
    Reflect.defineProperty(stub, key, member);
  stub._xdm = { v: 1, q: [] };
  return (globals[namespace] = stub);
}
