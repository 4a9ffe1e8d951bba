import { report } from '../../base/errors';
import { noop } from '../../base/promises';
import { isString } from '../../base/values';
import { createConnection, type ConnectionOptions } from '../../transport/window/connection';
import type { Translator } from '../old-wire/wire';
import { whenReady } from './helpers';

/** What a side tells its channel. */
export interface Listener {
  open(): void;
  receive(text: string): void;
}

export interface Sender {
  send(text: string): void;
  /** A host removes its frame. A guest may still answer what it was asked before. */
  close?(): void;
}

/** A host or a guest, checked and ready to start once the document is parsed. */
export interface Side {
  origin: string;
  start(listener: Listener): Sender;
}

export const verbatim: Translator = { toPayload: String, fromPayload: (payload) => payload };

/** Runs the old wire, with the same checks of window and origin as an `Rpc`. easyXDM waits for ever, so this does. */
export function connect(
  { open, receive }: Listener,
  options: Pick<ConnectionOptions, 'createWire' | 'target'>,
): Required<Sender> {
  const connection = createConnection({ ...options, carries: 'json', timeout: 0, advice: String });
  connection.start({
    open,
    receive: (text) => isString(text) && receive(text),
    disconnect: noop,
    fail: report,
    close(error) {
      connection.close();
      report(error);
    },
    messageSize: Infinity,
    log: noop,
  });
  connection.begin();
  return connection;
}

/** Strings to and from the other side. Those sent before `onReady` wait, in order. */
export function openChannel(config: Config, side: Side, receive: Listener['receive']): Required<Sender> {
  let phase: 'unstarted' | 'connecting' | 'open' | 'closed' = 'unstarted';
  let sender: Sender | undefined;
  const queue: string[] = [];

  function onReady(): void {
    if (phase !== 'connecting') return;
    phase = 'open';
    for (const text of queue.splice(0)) sender?.send(text);
    config.onReady?.(true);
  }

  function start(): void {
    phase = 'connecting';
    const listener: Listener = {
      open: () => setTimeout(onReady),
      receive: (text) => phase !== 'closed' && receive(text),
    };
    whenReady(() => phase !== 'closed' && (sender = side.start(listener)));
  }

  if (!config.lazy) start();
  return {
    send(text) {
      if (phase === 'open' || phase === 'closed') sender?.send(text);
      else queue.push(text);
      if (phase === 'unstarted') start();
    },
    close() {
      phase = 'closed';
      sender?.close?.();
    },
  };
}

/** The config of easyXDM's `Socket` and `Rpc`. Its options for dead transports are ignored. */
export interface Config {
  remote?: string;
  container?: string | HTMLElement | null;
  props?: Record<string, unknown>;
  channel?: string | number;
  acl?: string | string[];
  isHost?: boolean;
  /** Puts the parameters in the URL's fragment. */
  hash?: boolean;
  /** Starts at the first message. */
  lazy?: boolean;
  /** Loads the frame by POST, with these fields. */
  usePost?: boolean | Record<string, string>;
  onReady?(success: true): void;
  onLoad?(event: Event): void;
  onMessage?(message: string, origin: string): void;
}

/** easyXDM writes what it works out into the caller's config, and callbacks read it back from `this`. */
export function writeBack(config: Config, values: Config): void {
  // Unlike an assignment, this leaves a frozen config alone.
  for (const [name, value] of Object.entries(values)) Reflect.set(config, name, value);
}
