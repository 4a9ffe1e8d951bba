import { warn } from '../base/report';
import type { PeerApi } from '../jsonrpc/options';
import { isHostConfig, type RpcConfig } from './config';

const CAMEL_CASE = ['autoResize', 'connectTimeout', 'allowScroll', 'allowViewport', 'onReady', 'onLoad', 'onError'];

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
  warnIf(isHost && config.autoResize, '"autoResize" belongs in the guest');
  warnIf(isHost && config.container === null, '"container" is null, so the frame is hidden');
}
