import type { Size } from '../frame/resize';
import type { ScrollTarget, Viewport } from '../features/scroll/viewport';
import type { PeerApi } from '../core/options';

/** What an `Rpc` offers the other side, in either style. */
export interface RpcApi<Stubs extends string = string> extends PeerApi, ClassicApi<Stubs> {}

/** The callback style of xdm.js and easyXDM. Values follow JSON's rules. */
export interface ClassicApi<Stubs extends string = string> {
  /** Each is called as `fn(...args, success, error)`, and answers by returning, throwing or calling back. */
  local?: Record<string, CallableFunction | { method: CallableFunction; scope?: unknown }>;
  /** Puts a stub of each name on the instance. */
  remote?: Record<Stubs, { namedParams?: boolean }>;
  /** Replaces dispatch: gets every request, and answers with `send({ id, result })` or `send({ id, error })`. */
  handle?: Handle;
  /** Replaces `JSON` on the legacy wire. */
  serializer?: Serializer;
}

export type Handle = (
  request: { id?: string | number | null; method: string; params?: unknown },
  send: (response: object) => void,
) => void;

/** Stands in for `JSON` on the legacy wire. */
export interface Serializer {
  stringify(message: unknown): string;
  parse(text: string): unknown;
}

/**
 * `stub(...args, success?, error?)`. With no callback it sends a notification. `error` gets `{ code, message, data }`.
 */
export type ClassicStub = (...args: unknown[]) => void;

/** What every host of a frame offers its guest, unless it has methods of these names. */
export interface HostMethods {
  /** Sets the frame's inner size within the host's bounds. Gives the size applied. */
  resizeIframe(size: Size | number): Size;
  /** Scrolls the host so that a point in the frame is at the top. Needs `allowScroll`. */
  scrollHost(target: ScrollTarget): void;
  /** Reports the visible part of the frame, now and at each change. Gives a stopper. Needs `allowViewport`. */
  watchViewport(listener: (viewport: Viewport) => void): () => void;
  /** In an overlay: opens it, unless the visitor or the site has closed or hidden it. A launcher's panel leaves the focus where it is. */
  openWidget(): void;
  /** In an overlay: closes it. The site gets `result` with the event. */
  closeWidget(result?: unknown): void;
  /** In an overlay: shows a count on its launcher, or none for 0. */
  setBadge(count: number): void;
}
