import { check } from '../base/checks';
import { noop } from '../base/promises';
import { isFunction, isObject } from '../base/values';
import type { Serializer } from '../compat/options';
import type { RpcConfig } from '../config';
import { Rpc } from './full';

/** The config of an `Rpc`, plus the listener for incoming strings. */
export interface SocketConfig extends RpcConfig {
  onMessage?(message: string, origin: string): void;
}

const MESSAGE = 'rpc.socket';

// On the legacy wire a socket's string goes bare, with no JSON-RPC around it.
const bareText: Serializer = {
  stringify: (message) => (message as { params: [string] }).params[0],
  parse: (text) => ({ method: MESSAGE, params: [text] }),
};

/** easyXDM's channel of plain strings between a host and a guest. It takes the config of `Rpc`. */
export class Socket {
  /** Sends a string. Those sent before the connection wait, in order. */
  declare readonly postMessage: (message: string) => void;
  /** Closes the channel and removes the frame. */
  declare readonly destroy: () => void;
  /** The other side's origin. */
  declare readonly origin: string | undefined;

  constructor(config: SocketConfig) {
    check(isObject(config as unknown), 'config', 'an object');
    check(isFunction(config.onMessage ?? noop), 'onMessage', 'a function');
    check(!config.autoResize, 'autoResize', 'used with Rpc, not Socket');
    const rpc = new Rpc(config, { serializer: bareText });
    rpc.expose(MESSAGE, (message: unknown) => void config.onMessage?.(`${message}`, rpc.origin as string));
    this.postMessage = (message) => rpc.notify(MESSAGE, [`${message}`]);
    this.destroy = () => rpc.destroy();
    Object.defineProperty(this, 'origin', { get: () => rpc.origin, enumerable: true });
  }
}
