import { readdirSync } from 'node:fs';

const NOT_SUBJECTS = /^(support|fixtures|field)$|\./;

export const SUBJECTS = readdirSync('test').filter((name) => !NOT_SUBJECTS.test(name));

/** The test files with the suffix of this kind, such as `karma`. */
export const filesOfKind = (kind, subjects = SUBJECTS) =>
  subjects.flatMap((subject) =>
    readdirSync(`test/${subject}`)
      .filter((name) => name.endsWith(`.${kind}.js`))
      .map((name) => `test/${subject}/${name}`),
  );
