import { RpcError } from '../../base/errors';
import { version } from '../../base/version';
import { unreadable, type Signal } from '../pipe';
import type { Wire, WireLink, WireOptions } from './connection';
import { ABILITIES, createPortHolder, createSecret, postSignal, readSignal } from './handshake';

const REPLACED = 'Another Rpc in this page took over. Share one, or give each its own "channel".';

export function hostNotAllowed(origin: string): RpcError {
  return new RpcError('ACCESS_DENIED', `The host ${origin} is not in "acl". Add it there, with its scheme.`);
}

/** The guest's side of the handshake in handshake.ts. */
export function guestWire(link: WireLink, { allows, channel, key, onWelcome }: WireOptions): Wire {
  const greet = (): void => postSignal(link, '*', { type: 'hello', channel, key });
  const ports = createPortHolder(link, greet);
  let accepted: { host: unknown; channel: unknown } | undefined;
  let pass: string | undefined;

  function accept(origin: string, { host, channel: hostChannel }: Partial<Signal>): void {
    const { port1, port2 } = new MessageChannel();
    accepted = { host, channel: hostChannel };
    let isWelcomed = false;

    function open(welcome: Partial<Signal>): void {
      isWelcomed = true;
      onWelcome?.(welcome);
      link.open(origin);
    }

    function onSignal(signal: Signal): void {
      if (signal.type === 'welcome') open(signal);
      if (signal.type === 'replaced') link.close(new RpcError('INVALID_CONFIG', REPLACED));
    }

    // An unreadable first message can only be the welcome. The link then opens without `data`.
    const pipe = ports.hold(port1, onSignal, () => {
      if (isWelcomed) return;
      pipe.signal('unreadable', { data: '"data"' });
      open({});
      link.complain?.(unreadable('"data"'));
    });
    postSignal(link, origin, { type: 'accept', host, key, can: ABILITIES, version }, [port2]);
  }

  function onMessage(event: MessageEvent): void {
    const { origin } = event;
    const signal = readSignal(link, event);
    const { type, host, channel: hostChannel } = signal;
    if (type === 'probe') greet();
    if (type === 'reject' && hostChannel === channel && !accepted) {
      link.close(new RpcError('ACCESS_DENIED', `The host ${origin} does not list ${self.origin} in "origins".`));
    }
    // Once we have a host, only its successor on the same channel may take its place.
    const isForUs = accepted
      ? hostChannel === accepted.channel && host !== accepted.host
      : (channel ?? hostChannel) === hostChannel;
    if (type !== 'invite' || !isForUs) return;

    if (allows(origin)) {
      link.lose('the host started over');
      // A `disconnect` listener may have destroyed us; the host then hears nothing more.
      if (!link.isClosed()) accept(origin, signal);
    } else {
      postSignal(link, origin, { type: 'deny', host, key });
      link.close(hostNotAllowed(origin));
    }
  }

  return {
    ...ports,
    greet,
    disconnect() {
      accepted = undefined;
      ports.disconnect();
    },
    onMessage,
    onOtherMessage(event) {
      const signal = readSignal(link, event);
      if (pass && signal.pass === pass) onMessage(event);
      else if (signal.type === 'probe' || signal.type === 'invite') {
        pass ??= createSecret();
        postSignal(link, '*', { type: 'hello', channel, key, pass });
      }
    },
  };
}
