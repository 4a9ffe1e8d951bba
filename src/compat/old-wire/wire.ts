/*
 * The wire of xdm.js and easyXDM. The host names its origin and a channel in the guest's URL, the guest
 * posts "<channel>-ready", and each later window message is the channel, a space, and the payload.
 * No message says that a page has left. The frame's `load` cannot either, since Chromium fires it for a new fragment too.
 */
import { RpcError } from '../../base/errors';
import { noop } from '../../base/promises';
import { isString } from '../../base/values';
import { originOf } from '../../transport/acl';
import type { Wire, WireLink, WireOptions } from '../../transport/window/connection';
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

/** Between what a side says and the payload on the wire. Either way, `undefined` drops the message. */
export interface Translator {
  toPayload(text: string): string | undefined;
  fromPayload(payload: string): string | undefined;
}

function onChannel(
  link: WireLink,
  channel: string,
  translator: Translator,
): { send(text: unknown, origin: string): void; receive(data: unknown): void } {
  return {
    send(text, origin) {
      const payload = translator.toPayload(text as string);
      if (payload !== undefined) link.post(`${channel} ${payload}`, origin);
    },
    receive(data) {
      const isOurs = isString(data) && data.startsWith(`${channel} `);
      const text = isOurs ? translator.fromPayload(data.slice(channel.length + 1)) : undefined;
      if (text !== undefined) link.receive(text);
    },
  };
}

export function legacyHostWire(
  link: WireLink,
  { allows, expected, channel = '' }: WireOptions,
  translator: Translator,
): Wire {
  const messages = onChannel(link, channel, translator);
  let guestOrigin = '';
  return {
    greet: noop,
    disconnect: noop,
    send: (text) => messages.send(text, guestOrigin),
    onMessage({ data, origin }) {
      if (data !== `${channel}-ready`) return origin === guestOrigin ? messages.receive(data) : undefined;
      if (!allows(origin)) return link.refuse(unexpectedOrigin(origin, expected));
      guestOrigin = origin;
      link.open(origin);
    },
  };
}

/** `query` holds what the host put in our URL. Its origin there is only a claim. */
export function legacyGuestWire(
  link: WireLink,
  { allows }: WireOptions,
  query: Record<string, string>,
  translator: Translator,
): Wire {
  const { xdm_e: claim = '', xdm_c: channel = '', xdm_p: protocol = '1' } = query;
  const messages = onChannel(link, channel, translator);
  const hostOrigin = originOf(claim);
  let hasGreeted = false;

  function deny(actual: string): void {
    link.close(new RpcError('ACCESS_DENIED', `The host claims to be ${claim} but is ${actual}.`));
  }

  return {
    disconnect: noop,
    send: (text) => messages.send(text, hostOrigin),
    onMessage({ data, origin }) {
      if (origin === hostOrigin) messages.receive(data);
      else deny(origin);
    },
    greet() {
      if (hasGreeted) return;
      hasGreeted = true;
      // Not every browser tells, and a referrer policy can mask it. Posting to the claim alone is what protects us.
      const actual = (location.ancestorOrigins as DOMStringList | undefined)?.[0] ?? 'null';
      if (protocol !== '1') {
        link.close(
          new RpcError(
            'INVALID_CONFIG',
            `The host asks for easyXDM transport xdm_p=${protocol}. Only postMessage works: set protocol: "1" there.`,
          ),
        );
      } else if (hostOrigin === 'null' || (actual !== 'null' && actual !== hostOrigin)) deny(actual);
      else if (!allows(hostOrigin)) link.close(hostNotAllowed(hostOrigin));
      else {
        link.post(`${channel}-ready`, hostOrigin);
        link.open(hostOrigin);
      }
    },
  };
}
