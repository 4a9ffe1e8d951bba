import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The fenced code blocks of a Markdown file. */
export function examplesOf(page) {
  return [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
}

export const GUIDES = readdirSync('docs/guides').map((name) => `docs/guides/${name}`);

/** A guide's files, as `[name, text]`. Each block names its file in its first line. */
export const filesOf = (guide) =>
  examplesOf(`docs/guides/${guide}.md`).flatMap(({ code }) => {
    const [, name] = /^(?:\/\/|<!--) (\S+\.\w+)/.exec(code) ?? [];
    return name ? [[name, code]] : [];
  });
