/* The library as one object, for the script and UMD builds: the main entry plus what classic code expects. */
import { RpcError } from '../../base/errors';
import { noop } from '../../base/promises';
import type { AnyFunction, Handler } from '../../base/values';
import { version } from '../../base/version';
import { sizeAsClassic } from '../../compat/classic/frame';
import { FIRST_URL } from '../../compat/left-out';
import { readQuery } from '../../compat/old-wire/protocols';
import { Peer } from '../../core/peer';
import { currentCall, release, transfer } from '../../core/realm';
import { whenParsed } from '../../dom/tree';
import { checkAcl } from '../../transport/acl';
import { portTransport } from '../../transport/port';
import { defineSdk, Rpc } from '../full';
import { Socket } from '../socket';
import { createLibrary } from './global';

/** Lets classic code leave out `new`. `finish` gets each instance, and its arguments. */
function classicConstructor<T extends object>(target: T, finish: AnyFunction = noop): T {
  function construct(_: T, args: unknown[], subclass: object = target): object {
    const instance: object = Reflect.construct(target as ObjectConstructor, args, subclass as ObjectConstructor);
    (finish as Handler)(instance, ...args);
    return instance;
  }

  return new Proxy(target, { construct, apply: (_target, _this, args) => construct(target, args) });
}

export default createLibrary({
  // Only a script takes the place of xdm.js's own, and sizes its frame as that did.
  Rpc: classicConstructor(Rpc, sizeAsClassic),
  Socket: classicConstructor(Socket),
  Peer,
  RpcError,
  portTransport,
  checkAcl,
  currentCall,
  transfer,
  release,
  version,
  query: readQuery(FIRST_URL),
  whenReady: (task: () => void, scope?: unknown): void => whenParsed(() => task.call(scope)),
  defineSdk,
});
