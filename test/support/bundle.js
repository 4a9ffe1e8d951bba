import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import replace from '@rollup/plugin-replace';
import { rollup } from 'rollup';

/** Bundles a module and its npm packages into one script for a browser. Returns the code. */
export async function bundle(input, { mode = 'development', plugins = [] } = {}) {
  const build = await rollup({
    input,
    // The package declares no side effects, which is not true of its tests.
    treeshake: mode === 'production',
    plugins: [
      ...plugins,
      replace({
        preventAssignment: true,
        values: {
          'process.env.NODE_ENV': JSON.stringify(mode),
          __VUE_OPTIONS_API__: 'true',
          __VUE_PROD_DEVTOOLS__: 'false',
          __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
        },
      }),
      nodeResolve({ browser: true }),
      commonjs(),
    ],
    onwarn(warning) {
      if (warning.code === 'UNRESOLVED_IMPORT' || warning.code === 'MISSING_EXPORT') throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({ format: 'iife', inlineDynamicImports: true, name: 'bundled' });
  await build.close();
  return output[0].code;
}
