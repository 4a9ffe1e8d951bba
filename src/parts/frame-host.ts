import { check, invalidConfig } from '../base/checks';
import type { RpcError } from '../base/errors';
import { randomId } from '../base/kinds';
import { listen } from '../base/listen';
import { whenNear } from '../dom/observe';
import { whenParsed } from '../dom/parsed';
import { findContainer } from '../frame/container';
import { createFrame, isOpaque } from '../frame/create';
import { DEFAULT_DEPTH } from '../jsonrpc/limits';
import { mapValue } from '../jsonrpc/values/walk';
import { connectTimeoutOf, type HostConfig } from '../rpc/config';
import type { Role } from '../rpc/role';
import { compileAcl, originOf } from '../transport/acl';
import { createConnection } from '../transport/window/connection';
import { hostWire, type HostOptions } from '../transport/window/host';
import { createHostMethods } from './host-methods';
import { legacyHostWire, legacyUrl, type Serializer } from './old-wire/wire';
import { popupRole } from './popup-host';

function resolveUrl(remote: string | URL): string {
  let url: URL | undefined;
  try {
    url = new URL(remote, document.baseURI);
  } catch {
    // Reported below.
  }
  check(url && url.protocol !== 'javascript:', 'remote', `the URL of a page, not "${remote}"`);
  return url.href;
}

function copyData(data: unknown): unknown {
  try {
    return data === undefined ? data : structuredClone(mapValue(data, 'data', DEFAULT_DEPTH, (value) => value));
  } catch (error) {
    throw invalidConfig('data', `a value that can be cloned (${error})`);
  }
}

export function hostRole(config: HostConfig, serializer?: Serializer): Role {
  const { iframe: adopted, container, origins, legacy, lazy, html } = config;
  const data = copyData(config.data);
  const channel = config.channel ?? (legacy ? `xdm${randomId()}` : undefined);
  const listed = origins == null ? undefined : compileAcl(origins, 'origins');
  if (config.popup !== undefined && listed)
    return popupRole(config, { allows: listed, expected: `${origins}`, channel, data });

  const url = config.remote ? resolveUrl(config.remote) : (!adopted?.srcdoc && adopted?.src) || 'about:blank';
  const source = html === undefined ? { url: legacy ? legacyUrl(url, channel ?? '', legacy) : url } : { html };
  const iframe = adopted ?? createFrame(source, config.props ?? {}, !container);
  // Fixed now: a later change of `src` must not widen it.
  const isSandboxed = isOpaque(iframe);
  const origin = isSandboxed ? 'null' : url.startsWith('about:') ? self.origin : originOf(url);
  const allows = (actual: string): boolean => (listed && !isSandboxed ? listed(actual) : actual === origin);
  const options: HostOptions = { allows, expected: `${origins ?? origin}`, channel, data };
  const offerHostMethods = createHostMethods(iframe, config);
  let parent = adopted ? undefined : findContainer(container);

  const stops: (() => void)[] = [];
  let isWanted = !lazy;
  let isAttached = !!adopted;
  const connection = createConnection({
    carries: legacy ? 'json' : 'clone',
    createWire: (line) => (legacy ? legacyHostWire(line, options, serializer) : hostWire(line, options)),
    target: () => iframe.contentWindow,
    timeout: connectTimeoutOf(config),
    advice: `${url}. Check that it loads, allows framing (X-Frame-Options, CSP) and constructs an Rpc on the same channel; an old guest needs "legacy".`,
    onDemand: () => lazy === true && want(),
  });

  function want(): void {
    isWanted = true;
    if (isAttached || !parent) return;
    isAttached = true;
    parent.appendChild(iframe);
    connection.begin(iframe.loading === 'lazy');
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

  return {
    transport: connection,
    origin,
    iframe: () => (isAttached ? iframe : null),
    start(session) {
      stops.push(
        offerHostMethods(session),
        listen(iframe, 'load', (event: Event) => {
          connection.loaded();
          config.onLoad?.call(iframe, event);
        }),
      );
      if (adopted) connection.begin(adopted.loading === 'lazy');
      else {
        stops.push(() => iframe.remove());
        if (parent) place();
        else stops.push(whenParsed(place));
      }
      return stops;
    },
  };
}
