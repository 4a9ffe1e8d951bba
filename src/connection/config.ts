import { check, checkDuration, checkOptional } from '../base/checks';
import type { RpcError } from '../base/errors';
import { isObject } from '../base/values';
import type { Container } from '../dom/tree';
import type { ResizeOptions } from '../features/size/host';
import type { Acl } from '../transport/acl';
import type { FrameProps } from './frame';
import type { Share } from './types';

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

/** `remote`, `html`, `iframe` or `popup` makes a host. */
export interface HostConfig extends SharedConfig {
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
  /** The guest's `rpc.data`. Copied now, sent at each connection, never put in the URL. It may hold functions. */
  data?: unknown;
  /** The functions named like `onSubmit` whose result goes to the guest. Any other of that form is only a listener. */
  answers?: readonly string[];
  /** Bounds for the guest's `resizeIframe`, or `false` to forbid it. */
  resize?: boolean | ResizeOptions;
  /** Lets a guest with `autoResize` draw its menus and dialogs over the page, which then does not move. */
  overlap?: boolean;
  /** Lets the guest call `scrollHost`. */
  allowScroll?: boolean;
  /** Lets the guest call `watchViewport`. */
  allowViewport?: boolean;
  /** What the guest may know of the page, in its `context`. By default nothing. */
  share?: Share;
  /** Speaks to an xdm.js or easyXDM guest. A string says where in the URL its parameters go. */
  legacy?: boolean | 'query' | 'fragment';
  /** Called each time the frame loads a page. */
  onLoad?(event: Event): void;
}

/** The config of a page that runs in a frame or a popup. */
export interface GuestConfig extends SharedConfig {
  /** Hosts allowed, or `'*'` for any. Default: this page's own origin, and for a page made from `html` its parent. */
  acl?: Acl;
  /**
   * Keeps the frame at the content's height. `{ layers: false }` gives menus and dialogs no room, and replaces nothing.
   */
  autoResize?: boolean | { layers?: boolean };
  /** Puts the styles, `lang` and `dir` that the host shares on this page's root. */
  inherit?: boolean;
}

/** Options of easyXDM's dead transports: accepted, with no effect. */
export type IgnoredConfig = Partial<
  Record<
    | 'swf'
    | 'swfNoThrottle'
    | 'swfContainer'
    | 'remoteHelper'
    | 'local'
    | 'hash'
    | 'isHost'
    | 'protocol'
    | 'interval'
    | 'delay'
    | 'context'
    | 'secret'
    | 'usePost'
    | 'useParent'
    | 'usePolling'
    | 'useResize',
    unknown
  >
>;

/** The first argument of `Rpc`, on either side. */
export interface RpcConfig extends HostConfig, GuestConfig, IgnoredConfig {}

export const connectTimeoutOf = (config: SharedConfig): number => config.connectTimeout ?? 10_000;

export const isHostConfig = (config: RpcConfig): boolean =>
  config.remote !== undefined || config.html !== undefined || config.iframe !== undefined || config.popup !== undefined;

/** A guest in a popup has no frame to size, scroll or close. */
export const isFramedGuest = (config: RpcConfig): boolean => !isHostConfig(config) && window.parent !== window;

/** Checks the options that every role has. Each part checks its own. */
export function checkConfig(config: RpcConfig): void {
  check(isObject(config as unknown), 'config', 'an object');
  check(typeof document === 'object', 'Rpc', 'constructed in a page; elsewhere use Peer');
  checkOptional(config, 'function', ['onReady', 'onLoad', 'onError']);
  checkOptional(config, 'string', ['channel']);
  checkDuration(connectTimeoutOf(config), 'connectTimeout');
  check(isHostConfig(config) || !config.container, 'remote', 'given along with "container"');
}
