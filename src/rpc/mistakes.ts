import { warn } from '../base/report';
import type { PeerApi } from '../jsonrpc/options';
import { isHostConfig, type RpcConfig } from './config';

const CAMEL_CASE = ['autoResize', 'connectTimeout', 'allowScroll', 'allowViewport', 'onReady', 'onLoad', 'onError'];

// What other libraries call their `acl`. A name that ends in "origins" is refused outright, by the guest.
const LIKE_ACL = /origin(?!s$)|white_?list|allow_?list|(allow|trust).*(host|domain|site)/i;

/**
 * Catches options that would otherwise do nothing in silence. Old code passes keys of its own and must keep running,
 * so these only warn.
 */
export function pointOutMistakes(config: RpcConfig, api: PeerApi): void {
  const isHost = isHostConfig(config);
  const keys = Object.keys(config);
  const warnIf = (isMistake: unknown, advice: string): void => void (isMistake && warn(advice));

  for (const name of CAMEL_CASE) {
    warnIf(
      keys.some((key) => key !== name && key.toLowerCase() === name.toLowerCase()),
      `Spell the option "${name}"`,
    );
  }
  warnIf((config as PeerApi).methods && !api.methods, '"methods" belongs in the second argument');
  for (const key of [...keys, ...Object.keys(api)])
    warnIf(
      !isHost && config.acl == null && LIKE_ACL.test(key),
      `"${key}" does nothing, so any site may host this guest. Use "acl"`,
    );
  warnIf(isHost && config.autoResize, '"autoResize" belongs in the guest');
  warnIf(isHost && config.inherit === true, '"inherit" belongs in the guest');
  warnIf(!isHost && config.overlap === true, '"overlap" belongs in the host');
  warnIf(!isHost && config.share, '"share" belongs in the host');
  warnIf(isHost && config.container === null, '"container" is null, so the frame is hidden');
}
