import type { RpcError } from '../base/errors';

/**
 * Carries messages for one `Peer`. `start`, `send` and `close` are all that most need.
 *
 * ```ts
 * const transport: Transport = {
 *   start(link) {
 *     channel.onmessage = (event) => link.receive(event.data);
 *     link.open();
 *   },
 *   send: (text) => channel.postMessage(text),
 *   close: () => channel.close(),
 * };
 * ```
 */
export interface Transport {
  /** Called once, by the peer's constructor. Report what happens to `link`. */
  start(link: Link): void;
  /** Sends one message while the link is open: JSON text, or an object if `carries` is `'clone'`. */
  send(message: string | object, transfer?: Transferable[]): void;
  /** Called once, when the peer closes. Let go of everything. */
  close(): void;
  /**
   * What fits through. `'text'` (the default): JSON values, functions, promises and streams.
   * `'clone'`: also what structured clone carries. `'json'`: JSON values and no `rpc.` extensions.
   */
  readonly carries?: 'json' | 'text' | 'clone';
  /** @internal Wants `rpc.void` on a response that has no result, as a transport that clones gets it. */
  readonly marksVoid?: boolean;
  /** For a transport that holds messages back to send them together: send them now. */
  flush?(): void;
  /** Called with each call, and a few times a second while calls wait. Connect, or check for life. */
  wake?(): void;
}

/** What a `Transport` tells its peer. */
export interface Link {
  /** The other side can be reached. Queued messages leave now. */
  open(details?: { origin?: string; data?: unknown }): void;
  /** A message arrived, as JSON text or as an object. Its answer goes to `reply`, if given, instead of `send`. */
  receive(message: unknown, reply?: (text: string) => void): void;
  /** @internal A message that `wasText` is a tree, whose depth is cheaper to check than a clone's. */
  receive(message: unknown, reply: undefined, wasText: boolean): void;
  /** The other side is gone but may return. Calls in flight reject; new ones wait for `open`. */
  disconnect(reason: string): void;
  /** Connecting failed for now. Queued calls reject; `open` may still follow. */
  fail(error: RpcError): void;
  /** The link is over. Every call rejects, with `error` or else `DISCONNECTED`. */
  close(error?: RpcError): void;
  /** @internal Something of ours was lost that has no caller to reject, but the link lives. */
  complain?(error: RpcError): void;
  /** The peer's `limits.messageSize`. It checks text itself; a transport that parses text must check it first. */
  readonly messageSize: number;
  /** Logs a step, if the peer has `debug` on. */
  log(...details: unknown[]): void;
}
