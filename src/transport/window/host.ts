import { RpcError } from '../../base/errors';
import { USES_HTML } from '../../base/uses';
import { randomId } from '../../base/values';
import type { Wire, WireLink, WireOptions } from './connection';
import { ABILITIES, createPortHolder, postSignal, readSignal } from './handshake';

const NOT_THE_HTML =
  'In a frame with no origin, only the page made from "html" may connect. For others, put allow-same-origin in "props.sandbox".';

export function unexpectedOrigin(origin: string, expected?: string): RpcError {
  return new RpcError(
    'ACCESS_DENIED',
    `The guest is on ${origin}, not ${expected}. If it redirects, list it in "origins".`,
  );
}

/** The host's side of the handshake in handshake.ts. */
export function hostWire(link: WireLink, { allows, expected, channel, key, welcome }: WireOptions): Wire {
  const host = randomId();
  const ports = createPortHolder(link);
  return {
    ...ports,
    greet: () => postSignal(link, '*', { type: 'probe' }),
    onMessage(event) {
      const { origin } = event;
      const [port] = event.ports;
      const signal = readSignal(link, event);
      const { pass } = signal;
      const isForUs = signal.type === 'hello' ? (signal.channel ?? channel) === channel : signal.host === host;
      if (!isForUs) return;

      const lacksKey = USES_HTML && key && signal.key !== key;
      if (lacksKey || !allows(origin)) {
        postSignal(link, origin, { type: 'reject', channel: signal.channel, pass });
        link.refuse(
          USES_HTML && lacksKey ? new RpcError('ACCESS_DENIED', NOT_THE_HTML) : unexpectedOrigin(origin, expected),
        );
      } else if (signal.type === 'hello') {
        postSignal(link, origin, { type: 'invite', channel, host, pass, can: ABILITIES });
      } else if (signal.type === 'deny') {
        link.close(
          new RpcError(
            'ACCESS_DENIED',
            `The guest on ${origin} refuses ${self.origin}. Its vendor must add this site to "acl".`,
          ),
        );
      } else if (signal.type === 'accept' && port) {
        // After a plain `bye` the old guest would send `hello` again, and the two would replace each other for ever.
        ports.disconnect('replaced');
        // Before the welcome, since a `disconnect` listener may change `data`, or destroy us.
        link.lose('the other side started over');
        ports.hold(port).signal('welcome', welcome?.(signal));
        if (link.isClosed()) ports.disconnect();
        else link.open(origin);
      }
    },
  };
}
