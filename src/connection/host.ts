/* The roles of a host: that of a frame, and that of a popup. */
import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { later } from '../base/promises';
import { parseUrl } from '../base/url';
import { USES_HTML } from '../base/uses';
import { compileAcl, originOf } from '../transport/acl';
import { createConnection, type WireOptions } from '../transport/window/connection';
import { createSecret, withKey } from '../transport/window/handshake';
import { hostWire } from '../transport/window/host';
import { connectTimeoutOf, type FrameConfig } from './config';
import type { CreateRole, Features, Host, Owner, Protocol, Side } from './feature';
import { createFrame } from './frame';
import { createFrameLife } from './frame-life';
import { isOpaque, isPageSandboxed, urlOf } from './frame-page';

const OUR_PROTOCOL: Protocol = { carries: 'clone', createWire: hostWire };

const CHECKS =
  'Check that it is no error page, allows framing (X-Frame-Options, frame-ancestors, and the headers that a site with Cross-Origin-Embedder-Policy needs) and constructs an Rpc on the same channel; an old guest needs "legacy".';

function resolveUrl(remote: string | URL): string {
  const url = parseUrl(remote, document.baseURI);
  check(url && url.protocol !== 'javascript:', 'remote', `the URL of a page, not "${remote}"`);
  return url.href;
}

/** `origin` is what it admits when `origins` does not say. */
const wireOptionsOf = ({ origins, channel }: FrameConfig, origin?: string): WireOptions => ({
  allows: origins == null ? (actual) => actual === origin : compileAcl(origins, 'origins'),
  expected: `${origins ?? origin}`,
  channel: channel ?? undefined,
});

/** For a page that makes or adopts a frame. */
export const frameRole =
  <Config extends FrameConfig>(
    features: Features<Host<Config>>,
    owner: Owner = {},
    protocol = OUR_PROTOCOL,
  ): CreateRole<Config> =>
  (config, extras) => {
    const { container, html, remote } = config;
    // A frame that is already there cannot have an address of the protocol's making.
    const adopted = config.iframe ?? (protocol.address ? undefined : owner.found);
    const url = remote ? resolveUrl(remote) : adopted ? urlOf(adopted) : 'about:blank';
    const key = USES_HTML && html !== undefined ? createSecret() : undefined;
    const source = USES_HTML && key ? { html: withKey(html as string, key) } : { url: protocol.address?.(url) ?? url };
    const iframe = adopted ?? createFrame(source, config.props ?? {}, !container, owner.model);
    // Fixed now: a later change of `src` must not widen it.
    const isSandboxed = isOpaque(iframe) || isPageSandboxed();
    const origin = isSandboxed ? 'null' : url.startsWith('about:') ? self.origin : originOf(url);
    const wireOptions = { ...wireOptionsOf(config, origin), ...extras };
    if (isSandboxed) Object.assign(wireOptions, { allows: (actual: string) => actual === 'null', key });

    const life = createFrameLife(iframe, config, url, !!adopted);
    const transport = createConnection({
      carries: protocol.carries,
      createWire: (link) => protocol.createWire(link, wireOptions),
      target: () => iframe.contentWindow,
      home: () => iframe.ownerDocument.defaultView,
      timeout: connectTimeoutOf(config),
      isLoading: () => config.connectTimeout == null && life.isLoading(),
      advice: () => `${url}. ${life.isLoading() ? 'No' : 'A'} page has loaded there. ${CHECKS}`,
      onDemand: life.onDemand,
    });
    return {
      transport,
      origin,
      iframe,
      isInPage: life.isInPage,
      add: (side) => [...features({ ...side, config, iframe, owner }), owner.additions],
      begin: (side, destroyed) => life.begin(transport, side, destroyed),
    };
  };

/** For a page that opened a window. There is no frame to make, size or remove. */
export const popupRole =
  <Config extends FrameConfig>(features: Features<Side<Config>>): CreateRole<Config> =>
  (config, extras) => {
    const { popup } = config;
    check(!popup || 'closed' in Object(popup), 'popup', 'what window.open returned');
    check(config.origins, 'origins', 'given along with "popup"');
    const wireOptions = { ...wireOptionsOf(config), ...extras };
    const transport = createConnection({
      carries: 'clone',
      createWire: (link) => hostWire(link, wireOptions),
      target: () => popup,
      separate: true,
      timeout: connectTimeoutOf(config),
      advice: () => `the popup on ${wireOptions.expected}. Check that its page constructs an Rpc.`,
    });
    return {
      transport,
      add: (side) => features({ ...side, config }),
      begin() {
        if (popup) transport.begin();
        else
          later(() =>
            transport.abort(new RpcError('LOAD_FAILED', 'The popup was blocked. Call window.open from a click.')),
          );
      },
    };
  };
