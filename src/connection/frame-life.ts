/*
 * A host's frame is always in one of these states:
 *
 *   dormant   It is lazy, and not in the page.                  a call, or the viewport is near → wanted
 *   wanted    The parser has yet to reach its container.        the container is there → loading
 *   loading   It is in the page, and may be held back there     the load of a real page → loaded
 *             by the browser or by a consent tool.
 *   loaded    It has had a page. Each later load is a new one.
 *
 * An adopted frame starts as `loading`. In the last two states the frame is kept alive: it is loaded again when the
 * network returns, and outlasts a router that replaces the body.
 */
import { RpcError } from '../base/errors';
import { listen, onAbort, restartable } from '../base/signals';
import { USES_RPC } from '../base/uses';
import { whenNear } from '../dom/layout';
import { findContainer, whenParsed } from '../dom/tree';
import type { Connection } from '../transport/window/connection';
import type { FrameConfig } from './config';
import type { Side } from './feature';
import { hasPage, heldUrl, isBlank, isOpaque, reloadFrame } from './frame-page';

type State = 'dormant' | 'wanted' | 'loading' | 'loaded';

// A connection that keeps dropping must not keep reloading.
const MOST_RETRIES = 3;

export interface FrameLife {
  begin(connection: Connection, side: Side, destroyed: AbortSignal): void;
  /** A call is waiting. */
  onDemand(): void;
  isInPage(): boolean;
  isLoading(): boolean;
}

/** A page is `complete` only once the frames in its HTML have loaded. */
const hadAlreadyLoaded = (iframe: HTMLIFrameElement): boolean =>
  iframe.ownerDocument.readyState === 'complete' && (hasPage(iframe) || isOpaque(iframe));

/** Keeps a frame that nobody gave a container, when a router such as Turbo rewrites the body. It moves out, once at most. */
function outlastBody(iframe: HTMLIFrameElement, signal: AbortSignal): void {
  const { documentElement: root, body } = document;
  // If the frame goes and this stays, a script removed the frame on purpose, and it is not put back.
  const marker = new Comment();
  const observer = new MutationObserver(() => {
    if (iframe.isConnected) return;
    if (!marker.isConnected) root.append(iframe);
    stop();
  });

  function stop(): void {
    observer.disconnect();
    marker.remove();
  }

  iframe.before(marker);
  for (const parent of [root, body]) observer.observe(parent, { childList: true });
  onAbort(signal, stop);
}

/** Loads the frame again when the network returns, if its guest may have failed for want of it. */
function retryOnline(iframe: HTMLIFrameElement, { events, signal }: Side, isOurs: boolean): void {
  const arming = restartable(signal);
  let retries = 0;
  const reload = (): unknown =>
    iframe.isConnected && !isBlank(iframe) && retries++ < MOST_RETRIES && reloadFrame(iframe);

  function arm(isArmed: boolean): void {
    const armed = arming();
    if (isArmed) listen(window, 'online', reload, armed);
  }

  // An adopted frame may be in use with no guest, so a timeout alone is no reason to reload it.
  arm(isOurs || !navigator.onLine);
  events.on('connect', () => arm(false));
  events.on('disconnect', () => arm(!navigator.onLine));
}

/** Of the reasons for which a guest never comes, the browser tells us only this one. */
function watchForBlocking(
  iframe: HTMLIFrameElement,
  url: string,
  { events, signal }: Side,
  fail: (error: RpcError) => void,
): void {
  const watching = restartable(signal);

  function onViolation({ effectiveDirective, disposition, blockedURI }: SecurityPolicyViolationEvent): void {
    // The browser may give only the origin.
    const isOurs = !!blockedURI && url.startsWith(blockedURI) && iframe.isConnected;
    if (isOurs && effectiveDirective === 'frame-src' && disposition === 'enforce')
      fail(
        new RpcError('LOAD_FAILED', `This site's Content Security Policy blocks ${url}. Add its origin to frame-src.`),
      );
  }

  listen(document, 'securitypolicyviolation', onViolation, watching());
  events.on('connect', watching);
}

/** `url` is the page that the frame is to show. Throws for a container that is not there. */
export function createFrameLife(
  iframe: HTMLIFrameElement,
  config: FrameConfig,
  url: string,
  isAdopted: boolean,
): FrameLife {
  const { container, lazy } = config;
  let state: State = isAdopted ? 'loading' : lazy ? 'dormant' : 'wanted';
  let parent = isAdopted ? undefined : findContainer(container);
  let connection: Connection;
  let signal: AbortSignal;

  const isInPage = (): boolean => state === 'loading' || state === 'loaded';

  function want(): void {
    if (isInPage()) return;
    state = parent ? 'loading' : 'wanted';
    if (!parent) return;
    parent.appendChild(iframe);
    if (USES_RPC && !container) outlastBody(iframe, signal);
    startConnecting();
  }

  /** A frame that the browser or a script holds back is not timed until it loads. */
  function startConnecting(): void {
    const isDeferred = iframe.loading === 'lazy' && !hasPage(iframe);
    const isHeld = !!heldUrl(iframe);
    connection.begin({ untimed: isDeferred || isHeld, isEmpty: !isAdopted });
    if (isDeferred && !isHeld) whenNear(iframe, connection.begin, signal);
  }

  function onLoad(event: Event): void {
    // The stand-in of a frame that is held back loads too.
    if (state !== 'loaded' && heldUrl(iframe) && (!hasPage(iframe) || iframe.src.startsWith('data:')))
      connection.begin({ untimed: true });
    else {
      connection.loaded(url !== 'about:blank' && iframe.contentDocument?.URL === 'about:blank');
      state = 'loaded';
    }
    config.onLoad?.call(iframe, event);
  }

  function place(): void {
    try {
      parent ??= findContainer(container);
    } catch (error) {
      return connection.abort(error as RpcError);
    }
    if (state === 'wanted') want();
    else if (USES_RPC && lazy === 'visible' && parent) whenNear(parent, want, signal);
  }

  return {
    begin(started, side, destroyed) {
      [connection, signal] = [started, destroyed];
      listen(iframe, 'load', onLoad, signal);
      retryOnline(iframe, side, !!config.remote);
      watchForBlocking(iframe, url, side, connection.abort);
      if (isAdopted) return startConnecting();
      onAbort(signal, () => iframe.remove());
      if (parent) place();
      else whenParsed(place, signal);
    },
    onDemand: () => lazy === true && want(),
    isInPage,
    isLoading: () => state !== 'loaded' && !(isAdopted && hadAlreadyLoaded(iframe)),
  };
}
