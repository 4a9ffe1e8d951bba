import { RpcError } from '../../base/errors';
import { version } from '../../version';
import { unreadable, type Signal } from '../pipe';
import type { Line, Terms, Wire } from './connection';
import { createPortHolder, postSignal, readSignal } from './handshake';

const REPLACED = 'Another Rpc in this page took over. Share one, or give each its own "channel".';

export function hostNotAllowed(origin: string): RpcError {
  return new RpcError('ACCESS_DENIED', `The host ${origin} is not in "acl".`);
}

/** The guest's side of the handshake in handshake.ts. */
export function guestWire(line: Line, { allows, channel, can, readWelcome }: Terms): Wire {
  const greet = (): void => postSignal(line, '*', { type: 'hello', channel });
  const ports = createPortHolder(line, greet);
  let accepted: { host: unknown; channel: unknown } | undefined;
  let pass: string | undefined;

  function accept(origin: string, { host, channel: hostChannel, can: hostCan }: Partial<Signal>): void {
    const { port1, port2 } = new MessageChannel();
    accepted = { host, channel: hostChannel };
    let isWelcomed = false;

    function open(data?: unknown): void {
      isWelcomed = true;
      line.open(origin, data);
    }

    function onSignal(signal: Signal): void {
      if (signal.type === 'welcome') open(readWelcome?.(signal));
      if (signal.type === 'replaced') line.close(new RpcError('INVALID_CONFIG', REPLACED));
    }

    // The welcome is the first message, so it needs no label. The link does without its `data`.
    const pipe = ports.hold(port1, onSignal, () => {
      if (isWelcomed) return;
      pipe.signal('unreadable', { data: '"data"' });
      open();
      line.complain?.(unreadable('"data"'));
    });
    postSignal(line, origin, { type: 'accept', host, ...(hostCan && { can, version }) }, [port2]);
  }

  function hear(event: MessageEvent): void {
    const { origin } = event;
    const signal = readSignal(line, event);
    const { type, host, channel: hostChannel } = signal;
    if (type === 'probe') greet();
    if (type === 'reject' && hostChannel === channel && !accepted) {
      line.close(new RpcError('ACCESS_DENIED', `The host ${origin} does not list ${self.origin} in "origins".`));
    }
    // Once we have a host, only its successor on the same channel may take its place.
    const isForUs = accepted
      ? hostChannel === accepted.channel && host !== accepted.host
      : (channel ?? hostChannel) === hostChannel;
    if (type !== 'invite' || !isForUs) return;

    if (allows(origin)) {
      line.lose('the host started over');
      // A `disconnect` listener may have destroyed us; the host then hears nothing more.
      if (!line.isClosed()) accept(origin, signal);
    } else {
      postSignal(line, origin, { type: 'deny', host });
      line.close(hostNotAllowed(origin));
    }
  }

  return {
    ...ports,
    greet,
    hangUp() {
      accepted = undefined;
      ports.hangUp();
    },
    hear,
    overhear(event) {
      const signal = readSignal(line, event);
      if (pass && signal.pass === pass) hear(event);
      else if (signal.type === 'probe' || signal.type === 'invite') {
        pass ??= crypto.getRandomValues(new Uint32Array(4)).join();
        postSignal(line, '*', { type: 'hello', channel, pass });
      }
    },
  };
}
