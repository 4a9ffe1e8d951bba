import { check, checkOptional } from '../base/checks';
import type { RpcError } from '../base/errors';
import { listen, stopAll } from '../base/signals';
import { parseUrl } from '../base/url';
import { isString } from '../base/values';
import { whenNear } from '../dom/observe';
import { findContainer, whenParsed } from '../dom/tree';
import { compileAcl, originOf } from '../transport/acl';
import { createConnection, type WireOptions } from '../transport/window/connection';
import { createSecret, withKey } from '../transport/window/handshake';
import { hostWire } from '../transport/window/host';
import { checkFrameFeatures } from './checks';
import { connectTimeoutOf, isHostConfig, type HostConfig } from './config';
import type { Dialect, Part, Plan } from './feature';
import { createFrame, hasPage, heldUrl, isOpaque, isPageSandboxed, urlOf } from './frame';
import { outlastBody } from './frame-life';

function resolveUrl(remote: string | URL): string {
  const url = parseUrl(remote, document.baseURI);
  check(url && url.protocol !== 'javascript:', 'remote', `the URL of a page, not "${remote}"`);
  return url.href;
}

function checkFrameOptions(config: HostConfig): void {
  const { remote, html, iframe, lazy, container } = config;
  checkFrameFeatures(config);
  checkOptional(config, 'object', ['props']);
  // It comes from a search that found nothing.
  check(container !== null, 'container', 'an element, and not null. For a hidden frame, leave it out');
  check(remote === undefined || (isString(remote) ? remote.trim() : remote?.href), 'remote', 'a URL');
  check(
    html === undefined || (html !== null && (remote ?? 'about:blank') === 'about:blank'),
    'html',
    'text, with no "remote"',
  );
  check(iframe === undefined || iframe?.localName === 'iframe', 'iframe', 'an iframe element');
  check(!lazy || lazy === true || (lazy === 'visible' && container), 'lazy', 'true, or "visible" with a container');
}

/** A page is `complete` only once the frames in its HTML have loaded. */
const hadAlreadyLoaded = (iframe: HTMLIFrameElement): boolean =>
  iframe.ownerDocument.readyState === 'complete' && (hasPage(iframe) || isOpaque(iframe));

/** The role of a page that makes or adopts a frame. */
export const frameHost: Part = (plan) => {
  const { config } = plan;
  if (plan.role || !isHostConfig(config)) return;
  checkFrameOptions(config);
  const { iframe: adopted, container, lazy, html } = config;
  const { carries, createWire, address }: Dialect = plan.dialect ?? { carries: 'clone', createWire: hostWire };
  const url = config.remote ? resolveUrl(config.remote) : adopted ? urlOf(adopted) : 'about:blank';
  const key = html === undefined ? undefined : createSecret();
  const source = key ? { html: withKey(html as string, key) } : { url: address?.(url) ?? url };
  const iframe = adopted ?? createFrame(source, config.props ?? {}, !container, plan.model);
  // Fixed now: a later change of `src` must not widen it.
  const isSandboxed = isOpaque(iframe) || isPageSandboxed();
  const origin = isSandboxed ? 'null' : url.startsWith('about:') ? self.origin : originOf(url);
  const wireOptions = hostWireOptions(plan, origin);
  if (isSandboxed) Object.assign(wireOptions, { allows: (actual: string) => actual === 'null', key });
  let parent = adopted ? undefined : findContainer(container);

  const stops: (() => void)[] = [];
  let isWanted = !lazy;
  let isAttached = !!adopted;
  let hasLoaded = false;
  const connection = createConnection({
    carries,
    createWire: (link) => createWire(link, wireOptions),
    target: () => iframe.contentWindow,
    home: () => iframe.ownerDocument.defaultView,
    timeout: connectTimeoutOf(config),
    isLoading: () => config.connectTimeout == null && !hasLoaded && !(adopted && hadAlreadyLoaded(adopted)),
    advice: `${url}. Check that it loads, allows framing (X-Frame-Options, CSP) and constructs an Rpc on the same channel; an old guest needs "legacy".`,
    onDemand: () => lazy === true && want(),
  });

  function want(): void {
    isWanted = true;
    if (isAttached || !parent) return;
    isAttached = true;
    parent.appendChild(iframe);
    if (!container) stops.push(outlastBody(iframe));
    begin();
  }

  /** A frame that the browser or a script holds back is not timed until it loads. */
  function begin(): void {
    const isLazy = iframe.loading === 'lazy' && !hasPage(iframe);
    const isHeld = !!heldUrl(iframe);
    connection.begin({ untimed: isLazy || isHeld, isEmpty: !adopted });
    if (isLazy && !isHeld) stops.push(whenNear(iframe, connection.begin));
  }

  function onLoad(event: Event): void {
    // The stand-in of a frame that is held back loads too.
    const isStandIn = heldUrl(iframe) && !hasLoaded && (!hasPage(iframe) || iframe.src.startsWith('data:'));
    if (isStandIn) connection.begin({ untimed: true });
    else connection.loaded(url !== 'about:blank' && iframe.contentDocument?.URL === 'about:blank');
    hasLoaded ||= !isStandIn;
    config.onLoad?.call(iframe, event);
  }

  function place(): void {
    try {
      parent ??= findContainer(container);
    } catch (error) {
      return connection.abort(error as RpcError);
    }
    if (isWanted) want();
    else if (lazy === 'visible' && parent) stops.push(whenNear(parent, want));
  }

  plan.role = { transport: connection, origin, iframe, isDormant: () => !isAttached };
  return () => {
    stops.push(listen(iframe, 'load', onLoad));
    if (adopted) begin();
    else {
      stops.push(() => iframe.remove());
      if (parent) place();
      else stops.push(whenParsed(place));
    }
    return () => stopAll(stops);
  };
};

/** The wire options of any host. `origin` is what it admits when `origins` does not say. */
export function hostWireOptions({ config: { origins, channel }, handshake }: Plan, origin?: string): WireOptions {
  return {
    allows: origins == null ? (actual) => actual === origin : compileAcl(origins, 'origins'),
    expected: `${origins ?? origin}`,
    channel: channel ?? undefined,
    ...handshake,
  };
}
