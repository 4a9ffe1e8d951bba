import { runSnippet } from '../../loader/load';
import type { SnippetOptions } from '../../loader/options';
import type { Sdk, TypedSdk } from '../widgets/typed-sdk';

export { createSnippet } from '../../loader/index';
export { defineElement } from '../bindings/element';
export { frameAncestors } from '../transport/frame-ancestors';
export type { ElementProps, SdkEvents, WidgetElement } from '../widgets/typed-sdk';
export type { SnippetOptions, TypedSdk };

/**
 * The snippet as a function, for the npm package that you give your customers. It returns the namespace function at
 * once. On a server it loads nothing, and each command rejects `LOAD_FAILED`.
 *
 * ```ts
 * export const loadAcme = () => loadSdk<typeof definition>({ namespace: 'Acme', src });
 * ```
 */
export function loadSdk<Definition = unknown>(
  options: SnippetOptions,
): unknown extends Definition ? Sdk : TypedSdk<Definition> {
  return runSnippet(options) as never;
}
