// The check that guards the release is itself tried, on copies of the released types with one edit each.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { RELEASE_FOLDER as RELEASED } from '../support/release.js';
import { findBreaks } from './compatibility.js';

const EDITED = '.build/edited-types';

function breaksAfter(edits) {
  rmSync(EDITED, { recursive: true, force: true });
  cpSync(RELEASED, EDITED, { recursive: true });
  for (const [file, from, to] of edits) {
    const text = readFileSync(`${EDITED}/${file}.d.ts`, 'utf8');
    expect(text).to.contain(from);
    writeFileSync(`${EDITED}/${file}.d.ts`, text.replace(from, to));
  }
  return findBreaks(RELEASED, EDITED).join('\n');
}

const [RPC, CONFIG] = ['chunks/rpc', 'chunks/contract'];
const BREAKS = {
  'a removed export': [['index', ' currentCall,', ''], 'currentCall: removed'],
  'a removed option': [[CONFIG, 'allowScroll?: boolean;', ''], 'allowScroll: removed'],
  'a removed method': [[RPC, 'stats(): PeerStats;', ''], 'stats: removed'],
  'a narrowed option': [[CONFIG, "lazy?: boolean | 'visible'", 'lazy?: boolean'], 'without "visible"'],
  'an option made required': [['chunks/definition', 'widgets?:', 'widgets:'], 'widgets: narrowed'],
  'a new required option': [['loader', 'src: string;', 'src: string; nonce: string;'], 'nonce: newly required'],
  "a method's narrowed parameter": [[RPC, 'data?: unknown): void', 'data?: object): void'], 'publish(data)'],
  'a new required parameter': [
    ['chunks/acl', 'origin: string): boolean;', 'origin: string, b: 1): boolean;'],
    'more arguments',
  ],
  'a narrowed type parameter': [
    ['chunks/transfer', 'transfer<T extends object>', 'transfer<T extends Blob>'],
    'transfer(value)',
  ],
  'a result that may be absent': [['loader', 'SnippetOptions): string', 'SnippetOptions): string | null'], 'absent'],
  'a changed result inside a promise': [['hub', 'Promise<() => void>', 'Promise<void>'], 'subscribe()'],
};

describe('the compatibility check', () => {
  for (const [name, [edit, expected]] of Object.entries(BREAKS))
    it(`finds ${name}`, () => expect(breaksAfter([edit])).to.contain(expected));

  it('lets additions through', () => {
    const additions = [
      ['index', 'export {', 'export declare const added: 1; export {'],
      [CONFIG, "lazy?: boolean | 'visible';", "lazy?: boolean | 'visible' | 'idle'; live?: boolean;"],
      [RPC, 'stats(): PeerStats;', 'stats(deep?: boolean): PeerStats; added(): void;'],
      [CONFIG, 'connect: undefined;', 'connect: undefined; added: unknown;'],
    ];
    expect(breaksAfter(additions)).to.equal('');
  });
});
