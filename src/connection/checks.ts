/* Which keys an `Rpc` takes, and what to say of one that is unknown or in the wrong place. */
import { check, checkKeys, checkOptional, suggest } from '../base/checks';
import { isRecord, isString, type Fields } from '../base/values';
import { API_KEYS } from '../core/options';
import { isHostConfig, type HostConfig, type RpcConfig } from './config';
import type { RpcApi } from './types';

const SHARED_KEYS = ['channel', 'connectTimeout', 'onReady', 'onError'];
const GUEST_KEYS = ['acl', 'autoResize', 'inherit'];
const PLACE_KEYS = ['container', 'iframe', 'popup'];
const FRAME_KEYS =
  /* @__PURE__ */ 'remote html props origins lazy data answers resize overlap allowScroll allowViewport share legacy onLoad'.split(
    ' ',
  );
const CLASSIC_KEYS = ['local', 'handle', 'serializer'];

// Programs for xdm.js and easyXDM pass these on either side.
const OLD_KEY =
  /^(acl|container|props|lazy|onLoad|onMessage|swf(NoThrottle|Container)?|remoteHelper|local|hash|isHost|protocol|interval|delay|context|secret|use(Post|Parent|Polling|Resize))$/;
// What other libraries call their `acl`.
const LIKE_ACL = /origin|white_?list|allow_?list|(allow|trust).*(host|domain|site)/i;
const FRAME_ATTRIBUTE = /^(sandbox|allow|referrerPolicy|loading|title|name|id|className|style|width|height)$/i;

/** The keys of a host's config, short of those that say where its frame is. */
export const frameKeys = (): string[] => [...SHARED_KEYS, ...FRAME_KEYS];

/** The keys of an `api`, short of the classic `remote`. */
export const apiKeys = (): string[] => [...API_KEYS, ...CLASSIC_KEYS];

export function adviseHost(key: string, known: string[]): string {
  if (GUEST_KEYS.includes(key)) return 'It belongs in the guest.';
  return FRAME_ATTRIBUTE.test(key) ? 'It belongs in "props".' : suggest(key, known);
}

function adviseGuest(key: string, known: string[]): string {
  if (LIKE_ACL.test(key)) return 'List the hosts in "acl", in the first argument.';
  // A host that misspells `remote` is taken for a guest.
  return FRAME_KEYS.includes(key) ? 'It belongs in the host.' : suggest(key, [...known, 'remote']);
}

export function checkArguments(config: RpcConfig, api: RpcApi): void {
  const isHost = isHostConfig(config);
  const inConfig = isHost ? [...frameKeys(), ...PLACE_KEYS] : [...SHARED_KEYS, ...GUEST_KEYS];
  const inApi = [...apiKeys(), 'remote'];

  function advise(key: string): string {
    if (inApi.includes(key)) return 'It belongs in the second argument.';
    if (inConfig.includes(key)) return 'It belongs in the first argument.';
    return (isHost ? adviseHost : adviseGuest)(key, [...inConfig, ...API_KEYS]);
  }

  checkKeys(config, [...inConfig, ...Object.keys(config).filter((key) => OLD_KEY.test(key))], '', advise);
  checkKeys(api, inApi, '', advise);
}

export const isNames = (list: unknown): list is string[] => Array.isArray(list) && list.every(isString);

/** The options that a widget's definition has too. They are checked there, long before its frame is made. */
export function checkFrameFeatures(config: Omit<HostConfig, 'remote'>, path = ''): void {
  const { share, resize, answers } = config;
  checkOptional(config, 'boolean', ['overlap', 'allowScroll', 'allowViewport'], path);
  check(answers == null || isNames(answers), `${path}answers`, 'a list of names');
  check(!resize || resize === true || isRecord(resize), `${path}resize`, 'false or an object');
  checkKeys(Object(resize), ['minHeight', 'maxHeight', 'width'], `${path}resize.`);
  check(!share || isRecord(share), `${path}share`, 'an object, such as { lang: true }');
  const shared: Fields = Object(share);
  const { url = false, styles = [] } = shared;
  checkKeys(shared, ['url', 'lang', 'styles'], `${path}share.`);
  check(url === !!url || isNames(url), `${path}share.url`, 'true, or a list of query parameters');
  checkOptional(shared, 'boolean', ['lang'], `${path}share.`);
  check(isNames(styles), `${path}share.styles`, 'a list of CSS properties');
}
