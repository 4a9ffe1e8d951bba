/* The options of a connection itself. Each feature adds its own, and ../config.ts joins them. */
import { DURATION, type Rules } from '../base/checks';
import type { RpcError } from '../base/errors';
import type { Container } from '../dom/tree';
import type { Acl } from '../transport/acl';
import type { FrameProps } from './frame';

/** Options of both sides. */
export interface SharedConfig {
  /** Separates connections between the same two windows. A guest that names none takes the host's. */
  channel?: string;
  /** Milliseconds until `CONNECT_TIMEOUT`. Default 10,000; 0 for none. */
  connectTimeout?: number;
  /** Called once, at the first connection. */
  onReady?(success: true): void;
  /** Called when connecting fails. */
  onError?(error: RpcError): void;
}

export interface FrameConfig extends SharedConfig {
  /** The guest's URL. It may be relative, and is loaded exactly as given. `javascript:` is refused. */
  remote?: string | URL;
  /** Content for a frame with no URL. The frame is sandboxed and has no origin, unless `props.sandbox` says otherwise. */
  html?: string;
  /** An existing frame to adopt, loaded or not. `destroy` leaves it in place. */
  iframe?: HTMLIFrameElement;
  /** What `window.open` returned. Needs `origins`. */
  popup?: Window | null;
  /**
   * Where the frame goes. A selector that matches nothing yet waits for the document to be parsed. With no container the
   * frame is hidden, unless `props.style` gives it a `position`.
   */
  container?: Container | null;
  /** Set on the iframe before it loads. They win over the defaults. */
  props?: FrameProps;
  /**
   * Origins the guest may have. Default: that of its URL. A `sandbox` without `allow-same-origin` admits the opaque origin
   * instead.
   */
  origins?: Acl;
  /** `true` makes the frame at the first call; `'visible'` when the container nears the viewport. */
  lazy?: boolean | 'visible';
  /** Called each time the frame loads a page. */
  onLoad?(event: Event): void;
}

export interface AclConfig extends SharedConfig {
  /** Hosts allowed, or `'*'` for any. Default: this page's own origin, and for a page made from `html` its parent. */
  acl?: Acl;
}

export const sharedRules = (): Rules => ({
  channel: 'string',
  connectTimeout: DURATION,
  onReady: 'function',
  onError: 'function',
});

/** Short of those that say where the frame is, which a widget's definition cannot. */
export const frameRules = (): Rules => ({
  remote: null,
  html: null,
  props: 'object',
  origins: null,
  lazy: null,
  onLoad: 'function',
});

export const connectTimeoutOf = (config: SharedConfig): number => config.connectTimeout ?? 10_000;

export const isHostConfig = ({ remote, html, iframe, popup }: FrameConfig): boolean =>
  [remote, html, iframe, popup].some((place) => place !== undefined);
