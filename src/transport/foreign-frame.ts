import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { isObject, isString, type Fields } from '../base/kinds';
import { listen, stopAll } from '../base/listen';
import type { Link, Transport } from '../jsonrpc/link';
import { CANCEL } from '../jsonrpc/message';
import { compileAcl, originOf, type Acl } from './acl';

/** How the Model Context Protocol cancels. We send both forms, and take either. */
const MCP_CANCEL = 'notifications/cancelled';

const isJsonRpc = (data: unknown): data is Fields => isObject(data) && data.jsonrpc === '2.0';

/** The page that a new frame or popup holds until its own arrives. Only its maker can read it. */
function isStillBlank(other: Window): boolean {
  try {
    return other.location.href === 'about:blank';
  } catch {
    return false;
  }
}

/** Where the other window may be. A wrong guess is safe, since the browser then drops the message. */
function guessOrigins(other: Window, origins: Acl): string[] {
  const listed = [origins]
    .flat()
    .filter((entry): entry is string => isString(entry) && /^https?:\/\/[^*?]+$/i.test(entry.trim()));
  const frame = [...document.querySelectorAll('iframe')].find(({ contentWindow }) => contentWindow === other);
  const above =
    other === parent || other === window.opener
      ? [other === parent && location.ancestorOrigins?.[0], document.referrer]
      : [];
  const hints = [frame?.src, ...above].filter(Boolean) as string[];
  return [...hints, ...listed].map(originOf).filter((origin) => origin !== 'null');
}

/** Strict implementations drop a `null` result, empty positional params, and members that they do not know. */
function toStrict({ 'rpc.void': isVoid, ...message }: Fields): Fields {
  if (isVoid) message.result = {};
  if (Array.isArray(message.params) && !message.params.length) delete message.params;
  return message;
}

/**
 * Plain JSON-RPC with any other implementation in a frame, a parent or a popup: one object a `postMessage`, and no
 * handshake. Only messages from `window`, on one of `origins`, are heard.
 */
export function frameTransport(options: { window: Window | null; origins: Acl }): Transport {
  const { window: given, origins } = options ?? {};
  check(
    given && given !== window && given.window === given,
    'window',
    'another window, such as parent or iframe.contentWindow',
  );
  check(origins != null, 'origins', 'given: the origins that the other window may have');
  const other: Window = given;
  const allows = compileAcl(origins, 'origins');
  const stops: (() => void)[] = [];
  let link: Link;
  /** The origin that it last spoke from. */
  let heardOn: string | undefined;
  let targets: string[] = [];

  // An opaque origin cannot be addressed; the window is then the only binding.
  const post = (message: unknown): void =>
    targets.forEach((origin) => other.postMessage(message, origin === 'null' ? '*' : origin));

  /** Calls wait while there is no page, or no way to address it. */
  function openIfAddressable(): void {
    if (targets.length) return;
    targets = allows('null') ? ['null'] : [...new Set(guessOrigins(other, origins))].filter(allows);
    if (targets.length) link.open();
  }

  function hear({ source, origin, data }: MessageEvent): void {
    if (source !== other || !(Array.isArray(data) ? data.some(isJsonRpc) : isJsonRpc(data))) return;
    if (!allows(origin)) return link.log('ignored a message from', origin);
    if (origin !== heardOn) {
      const isFirstPage = heardOn === undefined && targets.length > 0;
      if (!isFirstPage) link.disconnect('the other window went to another origin');
      targets = [(heardOn = origin)];
      if (isFirstPage) link.identify?.(origin);
      else link.open({ origin });
    }
    if (data.method === MCP_CANCEL)
      link.receive({ jsonrpc: '2.0', method: CANCEL, params: { id: data.params?.requestId } });
    link.receive(data);
  }

  return {
    carries: 'json',
    marksVoid: true,
    start(peerLink) {
      link = peerLink;
      stops.push(listen(window, 'message', hear));
      if (!isStillBlank(other)) openIfAddressable();
      else if (other.frameElement)
        stops.push(listen(other.frameElement, 'load', () => isStillBlank(other) || openIfAddressable()));
    },
    send(text) {
      const message = JSON.parse(text as string) as Fields;
      // Nobody asked for the answer to a message that had no id.
      if (message.id !== null) post(Array.isArray(message) ? message : toStrict(message));
      if (message.method === CANCEL)
        post({ jsonrpc: '2.0', method: MCP_CANCEL, params: { requestId: (message.params as Fields).id } });
    },
    wake() {
      if (other.closed) link.close(new RpcError('DISCONNECTED', 'The other window was closed or removed.'));
    },
    close: () => stopAll(stops),
  };
}
