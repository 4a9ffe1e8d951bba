import { createCoalescer } from '../base/coalesce';
import { isObject, isString } from '../base/kinds';
import type { Link } from '../jsonrpc/link';
import { bundle, unbundle } from './bundles';
import { onPortMessage, type PortLike } from './endpoint';

export const PROTOCOL_VERSION = 1;

// A turn's first messages leave at once: so few are not worth holding back.
const SENT_AT_ONCE = 2;

/** A message about the connection itself. Unknown types and fields are ignored, so later versions can add some. */
export interface Signal {
  xdm: number;
  type: string;
  channel?: string;
  host?: string;
  pass?: string;
  /** What the sender can do beyond the first release. */
  can?: string[] | undefined;
  version?: string;
  data?: unknown;
  /** Starts each string in `data` that stands for a function. */
  mark?: string;
  /** Counts the changes of `data`. */
  revision?: number;
}

export const isSignal = (value: unknown): value is Signal =>
  isObject(value) && typeof value.xdm === 'number' && isString(value.type);

/** A port between two of our own peers. It carries signals, coalesced JSON text, and cloned messages. */
export interface Pipe {
  send(message: string | object, transfer?: Transferable[]): void;
  signal(type: string, fields?: Partial<Signal>): void;
  flush(): void;
  /** Says a last word and stops listening. The port itself stays open. */
  end(signal?: string): void;
}

export function openPipe(
  port: PortLike,
  link: Pick<Link, 'receive' | 'messageSize'>,
  onSignal: (signal: Signal) => void,
): Pipe {
  const coalescer = createCoalescer((texts) => port.postMessage(bundle(texts)), SENT_AT_ONCE);
  const stop = onPortMessage(port, (data) => {
    if (isString(data)) for (const message of unbundle(data, link.messageSize)) link.receive(message);
    else if (isSignal(data)) onSignal(data);
    else link.receive(data);
  });

  function send(message: string | object, transfer: Transferable[] = []): void {
    if (isString(message)) return coalescer.send(message);
    coalescer.flush();
    port.postMessage(message, transfer as never);
  }

  const signal = (type: string, fields?: Partial<Signal>): void => send({ xdm: PROTOCOL_VERSION, type, ...fields });

  return {
    send,
    signal,
    flush: coalescer.flush,
    end(type = 'bye') {
      stop();
      signal(type);
    },
  };
}
