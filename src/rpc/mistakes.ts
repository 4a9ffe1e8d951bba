/*
 * Catches options that would otherwise do nothing in silence. Old code passes keys of its own and must keep running,
 * so these only warn. Each role calls its own, so a build holds no warning for a role that it lacks.
 */
import { warn } from '../base/report';
import type { PeerApi } from '../jsonrpc/options';
import type { Plan } from './plan';

const CAMEL_CASE = ['autoResize', 'connectTimeout', 'allowScroll', 'allowViewport', 'onReady', 'onLoad', 'onError'];

// What other libraries call their `acl`. A name that ends in "origins" is refused outright, by the guest.
const LIKE_ACL = /origin(?!s$)|white_?list|allow_?list|(allow|trust).*(host|domain|site)/i;

export function warnOfMistakes({ config, api }: Plan): void {
  for (const name of CAMEL_CASE) {
    if (Object.keys(config).some((key) => key !== name && key.toLowerCase() === name.toLowerCase()))
      warn(`Spell the option "${name}"`);
  }
  if ((config as PeerApi).methods && !api.methods) warn('"methods" belongs in the second argument');
}

export function warnOfHostMistakes({ config }: Plan): void {
  if (config.autoResize) warn('"autoResize" belongs in the guest');
  if (config.inherit === true) warn('"inherit" belongs in the guest');
  if (config.container === null) warn('"container" is null, so the frame is hidden');
}

export function warnOfGuestMistakes({ config, api }: Plan): void {
  for (const key of [...Object.keys(config), ...Object.keys(api)]) {
    if (config.acl == null && LIKE_ACL.test(key))
      warn(`"${key}" does nothing, so any site may host this guest. Use "acl"`);
  }
  if (config.overlap === true) warn('"overlap" belongs in the host');
  if (config.share) warn('"share" belongs in the host');
}
