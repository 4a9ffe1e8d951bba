/* The public helpers that programs use beside `Socket` and `Rpc`. */
import { noop } from '../../base/promises';
import { decode } from '../../base/url';
import { isObject, type Fields } from '../../base/values';
import { stringify } from '../../core/values/json';
import { whenParsed } from '../../dom/tree';

/** The parameters beside the host's, as the script found them: the query's, or else the fragment's. */
export const query: Record<string, string | undefined> = {};

for (const pair of (location.search.includes('xdm_e=') ? location.search : location.hash)
  .slice(1)
  .split('&')
  .reverse()) {
  const [name, ...value] = pair.split('=');
  // easyXDM gives the text "undefined" for a name with no value, and programs rely on that.
  if (name) query[name] = value.length ? decode(value.join('=')) : 'undefined';
}

/** Merges `source` into `destination`, at any depth. */
export function apply<T extends object>(destination: T, source?: object | null, keepsExisting?: boolean): T {
  const target = destination as Fields;
  for (const [name, value] of Object.entries(source ?? {})) {
    if (name === '__proto__') continue;
    if (!(name in target)) target[name] = value;
    else if (typeof value === 'object') {
      if (isObject(target[name])) apply(target[name], value, keepsExisting);
    } else if (!keepsExisting) Reflect.set(target, name, value);
  }
  return destination;
}

let isReady = false;
whenParsed(() => (isReady = true));

/** A deferred script finds the document parsed, but must not overtake the tasks that wait. */
export function whenReady(task: () => void, scope?: unknown): void {
  if (isReady) task.call(scope);
  else document.addEventListener('DOMContentLoaded', () => task.call(scope));
}

export const getJSONObject = (): Pick<JSON, 'parse' | 'stringify'> =>
  JSON.stringify([1]) === '[1]' ? JSON : { parse: JSON.parse, stringify };

export const DomHelper = {
  on: (target: EventTarget, type: string, listener: EventListener): void => target.addEventListener(type, listener),
  un: (target: EventTarget, type: string, listener: EventListener): void => target.removeEventListener(type, listener),
  /** In easyXDM it loads a `JSON` polyfill, which no browser needs now. */
  requiresJSON: noop,
};

const functions = new Map<string, unknown>();

/** Where frames of one origin leave functions for each other. */
export const Fn = {
  set: (name: string, fn: unknown): void => void functions.set(`${name}`, fn),
  get(name: string, remove?: boolean): unknown {
    const fn = functions.get(`${name}`);
    if (remove) functions.delete(`${name}`);
    return fn;
  },
};
