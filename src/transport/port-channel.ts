/* Several peers on one port. */
import { check } from '../base/checks';
import type { Endpoint, PortLike } from './endpoint';
import { isSignal, PROTOCOL_VERSION } from './pipe';

const inUse = /* @__PURE__ */ new WeakMap<PortLike, (string | undefined)[]>();

/** Refuses a second peer on one channel of a port, since both would answer every call. Returns what gives it up. */
export function claimChannel(port: PortLike, channel?: string): () => void {
  const channels = inUse.get(port) ?? [];
  check(!channels.includes(channel), 'channel', 'different for each pair of peers on a port, or both would answer');
  inUse.set(port, channels);
  channels.push(channel);
  return () => void channels.splice(channels.indexOf(channel), 1);
}

/** Wraps each message in a signal, which a peer on another channel, or on none, ignores. */
export function onChannel(endpoint: Endpoint, channel: string): Endpoint {
  return {
    post: (data, transfer) => endpoint.post({ xdm: PROTOCOL_VERSION, type: 'channel', channel, data }, transfer),
    listen: (onData, onUnreadable) =>
      endpoint.listen((wrapped) => {
        if (isSignal(wrapped) && wrapped.type === 'channel' && wrapped.channel === channel) onData(wrapped.data);
      }, onUnreadable),
  };
}
