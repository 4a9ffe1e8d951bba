import { readdirSync } from 'node:fs';

/** The names of the script builds in dist/. */
export const SCRIPTS = readdirSync('dist').filter((name) => /^xdm\.(.*\.)?js$/.test(name));
