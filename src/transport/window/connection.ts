import { RpcError } from '../../base/errors';
import { later } from '../../base/promises';
import { listen, repeat, restartable } from '../../base/signals';
import { timeoutWithGrace } from '../../base/timers';
import type { Link, Transport } from '../../core/link';
import type { OriginTest } from '../acl';
import type { Signal } from '../pipe';

/**
 * A connection to another window is always in one of these phases:
 *
 *   idle     There is no window yet (a lazy frame).              begin → waiting
 *   waiting  Listening, with the connect timer running.          open → open; timeout, refusal → stalled
 *   stalled  Listening, with no timer, since nothing waits.      open → open; wake → waiting
 *   open     Connected.                                          lose → stalled
 *   closed   Final, reached from any phase.
 */
type Phase = 'idle' | 'waiting' | 'stalled' | 'open' | 'closed';

/** A protocol between two windows: ours, or the old wire of xdm.js and easyXDM. */
export interface Wire extends Pick<Transport, 'send' | 'flush'> {
  /** Sends the first message of the handshake. Safe to repeat. */
  greet(): void;
  /** A message came from the right window. */
  onMessage(event: MessageEvent): void;
  /** A message came from any other window. */
  onOtherMessage?(event: MessageEvent): void;
  /** Lets go of the current connection, if any. */
  disconnect(): void;
  /** This page is going away. */
  leave?(): void;
}

/** Which origins and channel a wire accepts. */
export interface WireOptions {
  allows: OriginTest;
  /** What `allows` was meant to admit, for a host's error message. */
  expected?: string;
  channel?: string | undefined;
  /** What a guest that was made from `html` repeats, and its host asks for. handshake.ts says why. */
  key?: string | undefined;
  /** On a host: gives the members of the welcome, for the guest that sent this `accept`. */
  welcome?(accept: Partial<Signal>): Partial<Signal>;
  /** On a guest: hears the welcome, just before the link opens. */
  onWelcome?(welcome: Partial<Signal>): void;
}

/** What a wire can tell its connection. */
export interface WireLink extends Pick<Link, 'receive' | 'messageSize' | 'complain' | 'close' | 'log'> {
  post(text: string, targetOrigin: string, ports?: MessagePort[]): void;
  open(origin: string): void;
  lose(reason: string): void;
  /** The page in the window is unacceptable, but another may follow. */
  refuse(error: RpcError): void;
  isClosed(): boolean;
}

export interface ConnectionOptions {
  carries: Transport['carries'];
  createWire(link: WireLink): Wire;
  /** The other window as of now: a frame gets a new one each time it is attached. */
  target(): Window | null | undefined;
  /** The window that the other one posts to, if it may not be our own. */
  home?(): Window | null;
  /** Whether the other window lives and dies apart from this page, as a popup and its opener do. */
  separate?: boolean;
  timeout: number;
  /** While this holds, the timeout starts again, for up to a minute. */
  isLoading?(): boolean;
  /** Completes "No answer in 10000 ms from …". */
  advice(): string;
  /** A call is waiting while the connection is idle. */
  onDemand?(): void;
}

interface BeginOptions {
  /** Holds back the connect timer until the window has loaded. */
  untimed?: boolean;
  /** It has no page to greet yet, and touching it would make the browser build one. */
  isEmpty?: boolean;
}

export interface Connection extends Transport {
  /** The other window exists now. */
  begin(options?: BeginOptions): void;
  /** The frame has loaded a page. One that `isEmpty` cannot hold the guest. */
  loaded(isEmpty?: boolean): void;
  abort(error: RpcError): void;
}

// No event says that a popup has closed.
const POPUP_POLL = 400;
const LONGEST_LOAD = 60_000;

export function createConnection(options: ConnectionOptions): Connection {
  const { target, separate, timeout } = options;
  const listening = restartable();
  let phase: Phase = 'idle';
  let link: Link;
  let wire: Wire;
  let connectedTo: unknown;
  let listeningOn: Window | undefined;
  let refusal: RpcError | undefined;
  let cancelTimer: (() => void) | undefined;

  function enter(next: Phase, waited = 0): void {
    if (phase === 'closed') return;
    phase = next;
    link.log(next);
    cancelTimer?.();
    if (next === 'waiting' && timeout) cancelTimer = timeoutWithGrace(timeout, () => timeOut(waited + timeout));
  }

  function timeOut(waited: number): void {
    if (waited < LONGEST_LOAD && target() && options.isLoading?.()) return enter('waiting', waited);
    const advice = target()
      ? options.advice()
      : 'a frame that is not in the page. Attach its container, or call destroy.';
    stall(refusal ?? new RpcError('CONNECT_TIMEOUT', `No answer in ${waited} ms from ${advice}`));
  }

  function stall(error: RpcError): void {
    enter('stalled');
    checkWindow();
    link.fail(error);
  }

  function lose(reason: string): void {
    wire.disconnect();
    if (phase !== 'open') return;
    enter('stalled');
    // A detached frame must not be kept alive by our listeners. Its next load brings them back.
    if (!target()) stopListening();
    link.disconnect(reason);
  }

  function checkWindow(): void {
    const other = target();
    if (separate && (!other || other.closed)) {
      link.close(
        new RpcError('DISCONNECTED', 'The other window was closed, or cut off by Cross-Origin-Opener-Policy.'),
      );
    } else if (phase === 'open' && other !== connectedTo) lose('the frame was removed or moved');
    else if (!other) stopListening();
  }

  function stopListening(): void {
    listeningOn = undefined;
    listening();
  }

  function onMessage(event: MessageEvent): void {
    if (event.source && event.source === target()) wire.onMessage(event);
    else wire.onOtherMessage?.(event);
  }

  function onPageHide({ persisted }: PageTransitionEvent): void {
    // A page and its frames enter the back/forward cache together, ports and all.
    if (!persisted) wire.leave?.();
    else if (separate) lose('this page was hidden');
  }

  function startListening(): void {
    const home = options.home?.() ?? window;
    if (home === listeningOn || phase === 'closed') return;
    const signal = listening();
    listeningOn = home;
    listen(home, 'message', onMessage, signal);
    listen(window, 'pagehide', onPageHide, signal);
    listen(window, 'pageshow', (event: PageTransitionEvent) => event.persisted && wire.greet(), signal);
    if (separate) repeat(checkWindow, POPUP_POLL, signal);
  }

  function begin({ untimed, isEmpty }: BeginOptions = {}): void {
    if (phase === 'idle' && !untimed) enter('waiting');
    startListening();
    // Deferred, so that an instance that is destroyed in the same tick sends nothing.
    if (!isEmpty) later(() => phase !== 'closed' && wire.greet());
  }

  return {
    carries: options.carries,
    start(peerLink) {
      link = peerLink;
      wire = options.createWire({
        ...link,
        isClosed: () => phase === 'closed',
        post: (text, targetOrigin, ports) =>
          phase !== 'closed' && target()?.postMessage(text, targetOrigin, ports ?? []),
        lose,
        open(origin) {
          refusal = undefined;
          connectedTo = target();
          enter('open');
          link.open({ origin });
        },
        refuse(error) {
          lose('the frame went to another origin');
          // A side may greet many times, and its failure is reported once.
          if (refusal?.message !== error.message) stall((refusal = error));
        },
      });
    },
    send: (message, transfer) => wire.send(message, transfer),
    flush: () => wire.flush?.(),
    wake() {
      if (phase === 'idle') options.onDemand?.();
      else if (phase === 'stalled') enter('waiting');
      else if (phase === 'open') checkWindow();
    },
    close() {
      enter('closed');
      stopListening();
      wire.disconnect();
    },
    begin,
    loaded(isEmpty) {
      // In Firefox, no `leaving` arrives from a page that leaves very early.
      if (isEmpty) lose('the frame was emptied');
      if (phase === 'open') checkWindow();
      // The guest gets its whole time, however long its page took.
      else if (phase === 'waiting' && options.isLoading?.()) enter('waiting');
      begin();
    },
    abort: (error) => link.close(error),
  };
}
