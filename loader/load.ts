import { readOptions, type SnippetOptions } from './options';
import type { Stub } from './queue';
import { snippet } from './snippet';

function withoutPage(): Promise<never> {
  const message = 'There is no page here to load the SDK into. Call it in the browser.';
  const failure = Promise.reject(Object.assign(new Error(message), { code: 'LOAD_FAILED' }));
  // A command that runs during server rendering must not end the process.
  failure.catch(Object);
  return failure;
}

const namespaces = /* @__PURE__ */ new WeakMap<object, string>();

/** The name of a function that `runSnippet` gave. */
export const namespaceOf = (sdk: unknown): string | undefined => namespaces.get(sdk as object);

/** Does what a pasted snippet does. Gives the namespace function. */
export function runSnippet(options: SnippetOptions): (...args: unknown[]) => Promise<unknown> {
  const values = readOptions(options);
  // A unit test may have put a fake there.
  const existing = (globalThis as unknown as Record<string, Stub | undefined>)[values[0]];
  if (typeof document !== 'object') return existing?._xdm?.run ? existing : withoutPage;
  const page = window as unknown as Parameters<typeof snippet>[0];
  snippet(page, document, ...values);
  const stub = page[values[0]] as Stub;
  namespaces.set(stub, values[0]);
  return stub;
}
