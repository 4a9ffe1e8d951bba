/* The options of an `Rpc`: those of the connection, of each feature, and of xdm.js and easyXDM. */
import { check, checkOptions, suggest, type Rules } from './base/checks';
import { isObject, isString } from './base/values';
import {
  classicRules,
  oldKeysIn,
  oldWireRules,
  type IgnoredConfig,
  type OldWireConfig,
  type RpcApi,
} from './compat/options';
import { frameRules, sharedRules, type AclConfig, type FrameConfig } from './connection/config';
import { API_RULES } from './core/options';
import { realm } from './core/realm';
import { inheritRules, shareRules, type InheritConfig, type ShareConfig } from './features/context/protocol';
import { dataRules, type DataConfig } from './features/data/protocol';
import { overlapRules, type OverlapConfig } from './features/overlap/protocol';
import { scrollRules, type ScrollConfig } from './features/scroll/protocol';
import { autoResizeRules, resizeRules, type AutoResizeConfig, type ResizeConfig } from './features/size/protocol';

/** `remote`, `html`, `iframe` or `popup` makes a host. */
export interface HostConfig
  extends FrameConfig, DataConfig, ResizeConfig, ScrollConfig, ShareConfig, OverlapConfig, OldWireConfig {}

/** The config of a page that runs in a frame or a popup. */
export interface GuestConfig extends AclConfig, AutoResizeConfig, InheritConfig {}

/** The first argument of `Rpc`, on either side. */
export interface RpcConfig extends HostConfig, GuestConfig, IgnoredConfig {}

/** Those that a widget's definition has too. */
export const hostRules = (): Rules => ({
  ...sharedRules(),
  ...frameRules(),
  ...dataRules(),
  ...resizeRules(),
  ...scrollRules(),
  ...shareRules(),
  ...overlapRules(),
  ...oldWireRules(),
});

const guestRules = (): Rules => ({
  ...sharedRules(),
  acl: null,
  ...autoResizeRules(),
  ...inheritRules(),
});

/** Short of the classic `remote`, since a widget's definition has a URL under that key. */
export const apiRules = (): Rules => ({ ...API_RULES, ...classicRules() });

const GUEST_KEY = /^(acl|autoResize|inherit)$/;
const HOST_KEY = /^(data|answers|resize|overlap|allowScroll|allowViewport|share|legacy)$/;
// What other libraries call their `acl`.
const LIKE_ACL = /origin|white_?list|allow_?list|(allow|trust).*(host|domain|site)/i;
const FRAME_ATTRIBUTE = /^(sandbox|allow|referrerPolicy|loading|title|name|id|className|style|width|height)$/i;

export function adviseHost(key: string, known: readonly string[]): string {
  if (GUEST_KEY.test(key)) return 'It belongs in the guest.';
  return FRAME_ATTRIBUTE.test(key) ? 'It belongs in "props".' : suggest(key, known);
}

function adviseGuest(key: string, known: readonly string[]): string {
  if (LIKE_ACL.test(key)) return 'List the hosts in "acl", in the first argument.';
  // A host that misspells `remote` is taken for a guest.
  return HOST_KEY.test(key) ? 'It belongs in the host.' : suggest(key, [...known, 'remote']);
}

function checkArguments(config: RpcConfig, api: RpcApi, inConfig: Rules, adviseSide: typeof suggest): void {
  const inApi: Rules = { ...apiRules(), remote: 'object' };
  const [configKeys, apiKeys] = [Object.keys(inConfig), Object.keys(inApi)];

  function advise(key: string): string {
    if (apiKeys.includes(key)) return 'It belongs in the second argument.';
    if (configKeys.includes(key)) return 'It belongs in the first argument.';
    return adviseSide(key, [...configKeys, ...Object.keys(API_RULES)]);
  }

  check(isObject(config as unknown), 'config', 'an object');
  check(isObject(api as unknown), 'api', 'an object');
  check(typeof document === 'object' || realm().fakeRole, 'Rpc', 'constructed in a page; elsewhere use Peer');
  checkOptions(config, { ...oldKeysIn(config), ...inConfig }, '', advise);
  checkOptions(api, inApi, '', advise);
}

/** Throws `INVALID_CONFIG` for the first mistake, before anything touches the page. */
export function checkHost(config: RpcConfig, api: RpcApi): void {
  checkArguments(config, api, { ...hostRules(), container: null, iframe: null, popup: null }, adviseHost);
  const { remote, html, iframe, lazy, container } = config;
  // It comes from a search that found nothing.
  check(container !== null, 'container', 'an element, and not null. For a hidden frame, leave it out');
  check(remote === undefined || (isString(remote) ? remote.trim() : remote?.href), 'remote', 'a URL');
  check(
    html === undefined || (html !== null && (remote ?? 'about:blank') === 'about:blank'),
    'html',
    'text, with no "remote"',
  );
  check(iframe === undefined || iframe?.localName === 'iframe', 'iframe', 'an iframe element');
  check(!lazy || lazy === true || (lazy === 'visible' && container), 'lazy', 'true, or "visible" with a container');
}

export function checkGuest(config: RpcConfig, api: RpcApi): void {
  checkArguments(config, api, guestRules(), adviseGuest);
  check(!config.container, 'remote', 'given along with "container"');
}
