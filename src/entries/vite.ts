/* `xdm-sdk/vite`: the plugin, with the library's own checks of a definition. */
import { createPlugin, type PluginOptions } from '../../tools/vite/index';
import { checkOptions } from '../base/checks';
import { refuseLeftOut } from '../compat/left-out';
import { checkDefinition } from '../widgets/check-definition';
import type { SdkDefinition } from '../widgets/definition';

export type { PluginOptions };

/**
 * The Vite plugin for a vendor's project. In development it serves your script and a test site. A build writes all that
 * is served at Vite's `base`, and in `dist-package` an npm package for your customers.
 *
 * ```ts
 * export default defineConfig({ base: 'https://cdn.acme.example/', plugins: [xdmSdk()] });
 * ```
 */
export function xdmSdk(options: PluginOptions = {}): { name: string } {
  checkOptions(options, { definition: 'string', packageName: 'string' });
  return createPlugin(options, (definition: SdkDefinition) => {
    checkDefinition(definition);
    for (const widget of Object.values(definition.widgets ?? {}))
      refuseLeftOut(widget, { ...widget, remote: undefined });
  });
}
