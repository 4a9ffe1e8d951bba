import { RpcError } from '../../base/errors';
import { randomId } from '../../base/kinds';
import type { Line, Terms, Wire } from './connection';
import { createPortHolder, postSignal, readSignal } from './handshake';

export function unexpectedOrigin(origin: string, expected?: string): RpcError {
  return new RpcError(
    'ACCESS_DENIED',
    `The guest is on ${origin}, not ${expected}. If it redirects, list it in "origins".`,
  );
}

/** The host's side of the handshake in handshake.ts. */
export function hostWire(line: Line, { allows, expected, channel, can, welcome }: Terms): Wire {
  const host = randomId();
  const ports = createPortHolder(line);
  return {
    ...ports,
    greet: () => postSignal(line, '*', { type: 'probe' }),
    hear(event) {
      const { origin } = event;
      const [port] = event.ports;
      const signal = readSignal(line, event);
      const { pass } = signal;
      const isForUs = signal.type === 'hello' ? (signal.channel ?? channel) === channel : signal.host === host;
      if (!isForUs) return;

      if (!allows(origin)) {
        postSignal(line, origin, { type: 'reject', channel: signal.channel, pass });
        line.refuse(unexpectedOrigin(origin, expected));
      } else if (signal.type === 'hello') {
        postSignal(line, origin, { type: 'invite', channel, host, pass, can });
      } else if (signal.type === 'deny') {
        line.close(
          new RpcError(
            'ACCESS_DENIED',
            `The guest on ${origin} refuses ${self.origin}. Its vendor must add this site to "acl".`,
          ),
        );
      } else if (signal.type === 'accept' && port) {
        // After a plain `bye` the old guest would send `hello` again, and the two would replace each other for ever.
        ports.hangUp('replaced');
        // Before the welcome, since a `disconnect` listener may change `data`, or destroy us.
        line.lose('the other side started over');
        ports.hold(port).signal('welcome', welcome?.(signal));
        if (line.isClosed()) ports.hangUp();
        else line.open(origin);
      }
    },
  };
}
