import { build } from 'esbuild';

/** Bundles modules and their npm packages into one script for a browser. Their exports are in `bundled`. */
export async function bundle(files, plugins = []) {
  const contents = [files].flat().map((file) => `export * from './${file}';`);
  const { outputFiles } = await build({
    stdin: { contents: contents.join('\n'), resolveDir: '.' },
    bundle: true,
    write: false,
    globalName: 'bundled',
    logLevel: 'error',
    // The package declares no side effects, which is not true of its tests.
    ignoreAnnotations: true,
    tsconfigRaw: {},
    plugins,
    define: {
      __VUE_OPTIONS_API__: 'true',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
  });
  return outputFiles[0].text;
}
