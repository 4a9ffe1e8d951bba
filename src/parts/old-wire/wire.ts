/*
 * The wire of xdm.js and easyXDM. The host names its origin and a channel in the guest's URL, the guest
 * posts "<channel>-ready", and each later window message is the channel, a space, and the payload.
 */
import { RpcError } from '../../base/errors';
import { isObject, isString, type Fields } from '../../base/kinds';
import { noop } from '../../base/promises';
import { CANCEL } from '../../jsonrpc/message';
import { stringify } from '../../jsonrpc/values/json';
import type { Serializer } from '../../rpc/api';
import { originOf } from '../../transport/acl';
import type { Line, Terms, Wire } from '../../transport/window/connection';
import { hostNotAllowed } from '../../transport/window/guest';
import { unexpectedOrigin } from '../../transport/window/host';

export type LegacyForm = 'query' | 'fragment';

/** The guest URL with the parameters that an old guest looks for. */
export function legacyUrl(remote: string, channel: string, form: LegacyForm | true): string {
  const url = new URL(remote);
  // xdm.js reads the fragment alone and easyXDM either, but a fragment that is already there is a route.
  const part = form === 'query' || (form === true && url.hash) ? 'search' : 'hash';
  url[part] +=
    `${url[part] && '&'}xdm_e=${encodeURIComponent(self.origin)}&xdm_c=${encodeURIComponent(channel)}&xdm_p=1`;
  return url.href;
}

/** Translates between strict JSON-RPC and what old peers say and tolerate. */
function createTranslator(
  line: Line,
  channel: string,
  serializer?: Serializer,
): { send(text: unknown, origin: string): void; receive(data: unknown): void } {
  return {
    send(text, origin) {
      const message = JSON.parse(text as string) as Fields;
      // Old peers throw on a reply that they did not ask for, and cannot cancel.
      if (message.id === null || message.method === CANCEL) return;
      if (message.method) message.params ??= [];
      line.post(`${channel} ${serializer ? serializer.stringify(message) : stringify(message)}`, origin);
    },
    receive(data) {
      if (!isString(data) || !data.startsWith(`${channel} `)) return;
      let parsed: unknown;
      try {
        parsed = (serializer ?? JSON).parse(data.slice(channel.length + 1));
      } catch (error) {
        line.log('ignored', data, error);
      }
      if (!isObject(parsed)) return;
      const { id, method, params, result, error } = parsed;
      // They take id 0 for a notification, send a lone named parameter bare, and leave out an empty result.
      const body = method
        ? { method, params: isObject(params) || params === undefined ? params : [params] }
        : { result, error };
      // Passed on as text, so that the size limit applies.
      line.receive(
        stringify({
          jsonrpc: '2.0',
          id: id || undefined,
          ...body,
          ...(!method && result === undefined && { result: null, 'rpc.void': true }),
        }),
      );
    },
  };
}

export function legacyHostWire(line: Line, { allows, expected, channel = '' }: Terms, serializer?: Serializer): Wire {
  const translator = createTranslator(line, channel, serializer);
  let guestOrigin = '';
  let readySinceLoad = false;
  return {
    greet: noop,
    hangUp: noop,
    send: (text) => translator.send(text, guestOrigin),
    hear({ data, origin }) {
      if (data !== `${channel}-ready`) return origin === guestOrigin ? translator.receive(data) : undefined;
      if (!allows(origin)) return line.refuse(unexpectedOrigin(origin, expected));
      guestOrigin = origin;
      readySinceLoad = true;
      line.open(origin);
    },
    loaded() {
      // This wire has no farewell, but a page that loads without saying ready is not the one we knew.
      if (!readySinceLoad) line.lose('the guest left');
      readySinceLoad = false;
    },
  };
}

/** `query` holds what the host put in our URL. Its origin there is only a claim. */
export function legacyGuestWire(
  line: Line,
  { allows }: Terms,
  query: Record<string, string>,
  serializer?: Serializer,
): Wire {
  const { xdm_e: claim = '', xdm_c: channel = '', xdm_p: protocol = '1' } = query;
  const translator = createTranslator(line, channel, serializer);
  const hostOrigin = originOf(claim);
  let hasGreeted = false;

  function deny(actual: string): void {
    line.close(new RpcError('ACCESS_DENIED', `The host claims to be ${claim} but is ${actual}.`));
  }

  return {
    hangUp: noop,
    send: (text) => translator.send(text, hostOrigin),
    hear({ data, origin }) {
      if (origin === hostOrigin) translator.receive(data);
      else deny(origin);
    },
    greet() {
      if (hasGreeted) return;
      hasGreeted = true;
      // Not every browser tells, and a referrer policy can mask it. Posting to the claim alone is what protects us.
      const actual = (location.ancestorOrigins as DOMStringList | undefined)?.[0] ?? 'null';
      if (protocol !== '1') {
        line.close(
          new RpcError(
            'INVALID_CONFIG',
            `The host asks for easyXDM transport xdm_p=${protocol}. Only postMessage works: set protocol: "1" there.`,
          ),
        );
      } else if (hostOrigin === 'null' || (actual !== 'null' && actual !== hostOrigin)) deny(actual);
      else if (!allows(hostOrigin)) line.close(hostNotAllowed(hostOrigin));
      else {
        line.post(`${channel}-ready`, hostOrigin);
        line.open(hostOrigin);
      }
    },
  };
}
