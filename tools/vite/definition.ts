/* Builds the definition by the project's own config, so that Vite treats it as it does any other file. */
import type { InlineConfig, Plugin, ResolvedConfig, Rollup } from 'vite';

export interface BuiltDefinition {
  /** One module, which imports only the entries of ours that the front gives it. */
  code: string;
  /** The files that it has the addresses of, by their paths below the base. */
  assets: Record<string, string | Uint8Array>;
  /** The modules that it is made of. */
  sources: string[];
}

const MARK = 'isXdmDefinition';
/** Our plugin is in the project's config, and must stay out of this build. */
export const isDefinitionBuild = (config: object): boolean => MARK in config;

export async function buildDefinition(config: ResolvedConfig, file: string, base: string): Promise<BuiltDefinition> {
  const { build } = await import('vite');
  const onlyTheDefinition: Plugin = {
    name: 'xdm-sdk:definition',
    config: {
      order: 'post',
      handler(given) {
        const { target, assetsDir, assetsInlineLimit } = given.build ?? {};
        const external = /^xdm-sdk\/(lazy|display)$/;
        const rollupOptions = {
          input: file,
          external,
          preserveEntrySignatures: 'strict' as const,
          output: { codeSplitting: false },
        };
        given.build = {
          target,
          assetsDir,
          assetsInlineLimit,
          rollupOptions,
          write: false,
          minify: false,
          modulePreload: false,
        };
        Object.assign(given, { input: undefined, environments: undefined, builder: undefined });
      },
    },
  };
  const { inlineConfig, configFile = false, mode } = config;
  const plugins = [inlineConfig.plugins, onlyTheDefinition];
  const settings = {
    ...inlineConfig,
    configFile,
    mode,
    base,
    plugins,
    logLevel: 'silent',
    customLogger: undefined,
    [MARK]: true,
  };
  const { output } = (await build(settings as InlineConfig)) as Rollup.RollupOutput;

  const [{ code, moduleIds }, ...others] = output;
  const sheet = moduleIds.find((id) => /\.(css|s[ac]ss|less|styl)$/.test(id));
  if (sheet)
    throw new Error(
      `The definition imports ${sheet}, which would restyle your customers' pages. Import it in a widget's page, or as text with "?inline".`,
    );
  const assets = others.flatMap((one) => (one.type === 'asset' ? [[one.fileName, one.source]] : []));
  return { code, assets: Object.fromEntries(assets), sources: moduleIds };
}
