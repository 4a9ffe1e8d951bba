import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import replace from '@rollup/plugin-replace';
import { rollup } from 'rollup';

/** Bundles a contender for production. Returns the code. */
export async function bundle(input, plugins) {
  const production = replace({ preventAssignment: true, 'process.env.NODE_ENV': '"production"' });
  const build = await rollup({
    input,
    plugins: [...plugins, production, nodeResolve({ browser: true }), commonjs()],
    onwarn(warning) {
      if (warning.code === 'UNRESOLVED_IMPORT' || warning.code === 'MISSING_EXPORT') throw new Error(warning.message);
    },
  });
  const { output } = await build.generate({ format: 'iife', inlineDynamicImports: true, name: 'bundled' });
  await build.close();
  return output[0].code;
}
