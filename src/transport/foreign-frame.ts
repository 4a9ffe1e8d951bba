import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { attempt } from '../base/promises';
import { listen } from '../base/signals';
import { isObject, isRecord, isString, type Fields } from '../base/values';
import type { Link, Transport } from '../core/link';
import { CANCEL, INTERNAL_ERROR } from '../core/protocol';
import { compileAcl, originOf, type Acl } from './acl';

/** How the Model Context Protocol cancels. We send both forms, and take either. */
const MCP_CANCEL = 'notifications/cancelled';

const NOT_AN_OBJECT = { code: INTERNAL_ERROR, message: 'In MCP, what a handler returns must be an object.' };

/** An MCP App starts with this. */
const isMcpMethod = (method: unknown): boolean => method === 'ui/initialize';

const isJsonRpc = (data: unknown): data is Fields => isObject(data) && data.jsonrpc === '2.0';

/** The page that a new frame or popup holds until its own arrives. Only its maker can read it. */
const isStillBlank = (other: Window): boolean => attempt(() => other.location.href) === 'about:blank';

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
 *
 * - Calls wait for a frame that has just been added to load, unless it is sandboxed. If the other window's origin cannot
 *   be told, they wait until it speaks.
 * - If `origins` admits the opaque origin, as `'*'` does, messages go to whichever page the window holds until it speaks.
 * - Cancellation is sent and heard as both `$/cancelRequest` and MCP's `notifications/cancelled`.
 * - A handler that returns nothing answers `{}`.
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
  const life = new AbortController();
  let link: Link;
  /** The origin of its last message. */
  let lastOrigin: string | undefined;
  let targets: string[] = [];
  // The link may open on a guess, before the other side has spoken.
  const details = {
    get origin() {
      return lastOrigin;
    },
  };
  /** For each of its requests that has no answer yet, by id. */
  const isCancelled = new Map<unknown, boolean>();
  let isMcp = false;

  // An opaque origin cannot be addressed; the window is then the only binding.
  const post = (message: unknown): void =>
    targets.forEach((origin) => other.postMessage(message, origin === 'null' ? '*' : origin));

  /** Calls wait while there is no page, or no way to address it. */
  function openIfAddressable(): void {
    if (targets.length) return;
    targets = allows('null') ? ['null'] : [...new Set(guessOrigins(other, origins))].filter(allows);
    if (targets.length) link.open(details);
  }

  function onMessage({ source, origin, data }: MessageEvent): void {
    if (source !== other || !(Array.isArray(data) ? data.some(isJsonRpc) : isJsonRpc(data))) return;
    if (!allows(origin)) return link.log('ignored a message from', origin);
    if (origin !== lastOrigin) {
      const isFirstPage = lastOrigin === undefined && targets.length > 0;
      if (!isFirstPage) link.disconnect('the other window went to another origin');
      targets = [(lastOrigin = origin)];
      isCancelled.clear();
      if (!isFirstPage) link.open(details);
    }
    isMcp ||= isMcpMethod(data.method);
    if (data.method && data.id != null) isCancelled.set(data.id, false);
    if (data.method === MCP_CANCEL) {
      const id: unknown = data.params?.requestId;
      if (isCancelled.has(id)) isCancelled.set(id, true);
      link.receive({ jsonrpc: '2.0', method: CANCEL, params: { id } });
    }
    link.receive(data);
  }

  /** MCP wants no answer to a request that was cancelled, and drops one whose result is not an object. */
  function answer(response: Fields): void {
    const { id, result, error } = response;
    const isUnwanted = isCancelled.get(id);
    isCancelled.delete(id);
    // A null id answers a malformed message, and no request waits for that.
    if (id === null || isUnwanted) return;
    post(isMcp && result === null ? { ...response, result: {} } : response);
    // The MCP SDK drops that answer and would wait for ever, so an error follows. Other peers ignore a second answer.
    if (isMcp && !error && result !== null && !isRecord(result)) post({ jsonrpc: '2.0', id, error: NOT_AN_OBJECT });
  }

  return {
    carries: 'json',
    marksVoid: true,
    start(peerLink) {
      link = peerLink;
      listen(window, 'message', onMessage, life.signal);
      if (!isStillBlank(other)) openIfAddressable();
      else if (other.frameElement)
        listen(other.frameElement, 'load', () => isStillBlank(other) || openIfAddressable(), life.signal);
    },
    send(text) {
      const message = JSON.parse(text as string) as Fields;
      if (Array.isArray(message)) {
        for (const { id } of message) isCancelled.delete(id);
        return post(message);
      }
      if (!message.method) return answer(toStrict(message));
      isMcp ||= isMcpMethod(message.method);
      post(toStrict(message));
      if (message.method === CANCEL)
        post({ jsonrpc: '2.0', method: MCP_CANCEL, params: { requestId: (message.params as Fields).id } });
    },
    wake() {
      if (other.closed) link.close(new RpcError('DISCONNECTED', 'The other window was closed or removed.'));
    },
    close: () => life.abort(),
  };
}
