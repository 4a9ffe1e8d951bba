import { readFileSync } from 'node:fs';
import { expect } from 'chai';

const AXE = readFileSync('test/field/node_modules/axe-core/axe.min.js', 'utf8');

export { shoot } from './shoot.js';

export async function expectNoViolations(page) {
  if (!(await page.evaluate('!!window.axe'))) await page.addScriptTag({ content: AXE });
  // The guest is a page of its own, whose landmarks are the vendor's to choose.
  const { violations } = await page.evaluate('axe.run({ iframes: false })');
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).to.eql([]);
}
