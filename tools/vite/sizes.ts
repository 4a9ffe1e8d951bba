/* What a visitor will fetch. */
import { gzipSync } from 'node:zlib';
import type { Rollup } from 'vite';
import type { Project } from './project';
import { FRONT } from './scripts';

const bytesOf = (codes: string[]): number => codes.reduce((sum, code) => sum + gzipSync(code, { level: 9 }).length, 0);

/** The scripts of a page's first chunk, and of those that it imports. */
function scriptsOf(first: Rollup.OutputChunk, bundle: Rollup.OutputBundle, withLate: boolean): string[] {
  const chunks = new Set([first]);
  for (const { imports, dynamicImports } of chunks)
    for (const name of withLate ? [...imports, ...dynamicImports] : imports)
      if (bundle[name]) chunks.add(bundle[name] as Rollup.OutputChunk);
  return [...chunks].map(({ code }) => code);
}

/** A table of the gzipped kB of script, before a widget is used and after. `pages` has the first chunk of each. */
export function describeSizes(
  { scripts, widgets }: Project,
  pages: Map<string, string>,
  bundle: Rollup.OutputBundle,
): string {
  const named = (start: string): string[] =>
    Object.entries(scripts).flatMap(([name, code]) => (name.startsWith(start) ? code : []));
  const inline = [...named(FRONT), ...named('engine')];
  const rows = Object.entries(widgets).map(([name, { display }]): [string, string[], string[]] =>
    display
      ? [`A site with "${name}"`, named(FRONT), Object.values(scripts)]
      : [`A site with "${name}"`, inline, inline],
  );
  for (const [page, fileName] of pages) {
    const chunk = bundle[fileName] as Rollup.OutputChunk | undefined;
    if (chunk) rows.push([page, scriptsOf(chunk, bundle, false), scriptsOf(chunk, bundle, true)]);
  }
  const title = 'Gzipped script that a visitor fetches';
  const width = Math.max(title.length, ...rows.map(([name]) => name.length));
  const line = (name: string, ...cells: string[]): string =>
    name.padEnd(width) + cells.map((cell) => cell.padStart(12)).join('');
  const lines = rows.map(([name, ...lists]) =>
    line(name, ...lists.map((codes) => `${(bytesOf(codes) / 1000).toFixed(1)} kB`)),
  );
  return [line(title, 'Before use', 'After'), ...lines].join('\n');
}
