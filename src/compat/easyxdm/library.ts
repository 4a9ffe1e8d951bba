/* A stand-in for easyXDM 2.4. Its quirks live in this folder, so that no other build carries them. */
import { check } from '../../base/checks';
import { isObject, type Fields } from '../../base/values';
import type { ClassicApi } from '../options';
import { createCalls } from './calls';
import { openChannel, type Config, type Side } from './channel';
import { guestSide } from './guest';
import { apply, DomHelper, Fn, getJSONObject, query, whenReady } from './helpers';
import { hostSide } from './host';

const globals = globalThis as { easyXDM?: unknown };
const previous = globals.easyXDM;
/** Where `noConflict` was told that the library is kept. */
let namespace: string | undefined;

/** The page's URL decides, unless `isHost` does. */
function sideOf(config: Config): Side {
  check(isObject(config as unknown), 'config', 'an object');
  return (config.isHost || query.xdm_p === undefined ? hostSide : guestSide)(config, namespace);
}

// Both are functions, since programs of their time extend them with `call`.
function Socket(this: Fields, config: Config): void {
  const side = sideOf(config);
  const { origin } = side;
  const { send, close } = openChannel(config, side, (text) => config.onMessage?.(text, origin));
  Object.assign(this, { origin, destroy: close, postMessage: send });
}

function Rpc(this: Fields, config: Config, api: ClassicApi = {}): void {
  const side = sideOf(config);
  const calls = createCalls(api, (text) => channel.send(text));
  const channel = openChannel(config, side, calls.receive);
  const stubs = Object.entries(api.remote ?? {});
  this.origin = side.origin;
  this.destroy = (): void => {
    for (const [name] of stubs) delete this[name];
    channel.close();
  };
  for (const [name, options] of stubs) this[name] = calls.createStub(name, options?.namedParams);
}

const library = {
  /** The version of easyXDM that this behaves like. */
  version: '2.4.19',
  query,
  apply,
  getJSONObject,
  whenReady,
  DomHelper,
  Fn,
  Socket,
  Rpc,
  noConflict(keptAt?: string): unknown {
    globals.easyXDM = previous;
    namespace = keptAt;
    return library;
  },
};

globals.easyXDM = library;
