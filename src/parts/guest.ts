import { startAutoSize, type AutoSize } from '../auto-size/auto-size';
import { RpcError } from '../base/errors';
import { later, noop, quiet } from '../base/promises';
import { whenParsed } from '../dom/parsed';
import type { Session } from '../jsonrpc/session';
import { connectTimeoutOf, type GuestConfig } from '../rpc/config';
import type { Role } from '../rpc/role';
import { compileAcl } from '../transport/acl';
import { createConnection } from '../transport/window/connection';
import { guestWire } from '../transport/window/guest';
import { FRAME_RESIZED, WATCH_FRAME } from './host-methods';
import { readQuery } from './old-wire/query';
import { legacyGuestWire, type Serializer } from './old-wire/wire';

/** Sizes the frame for as long as there is a host to do it; without one, the page scrolls as usual. */
function resizeWhileConnected({ events, registry, call, notify }: Session, isLegacy: boolean): void {
  let autoSize: AutoSize | undefined;
  let cancelStart = noop;

  function stop(): void {
    cancelStart();
    autoSize?.stop();
    autoSize = undefined;
  }

  registry.defaults.set(FRAME_RESIZED, () => autoSize?.refresh());
  events.on('connect', () => {
    if (!isLegacy) notify(WATCH_FRAME);
    cancelStart = whenParsed(() => {
      // A host that refuses needs no handling: the content overflows, and gets its scrollbar.
      autoSize = startAutoSize((height) => void quiet(call('resizeIframe', [{ height }])));
    });
  });
  events.on('disconnect', stop);
  events.on('close', stop);
}

export function guestRole(config: GuestConfig, serializer?: Serializer): Role {
  const allows = compileAcl(config.acl, 'acl');
  const isFramed = window.parent !== window;
  const host = (isFramed ? window.parent : window.opener) as Window | null;
  const query = readQuery();
  const isLegacy = !!query.xdm_e && !!query.xdm_c;
  const connection = createConnection({
    carries: isLegacy ? 'json' : 'clone',
    createWire: (line) =>
      isLegacy
        ? legacyGuestWire(line, allows, query, serializer)
        : guestWire(line, allows, config.channel ?? undefined),
    target: () => host,
    separate: !isFramed,
    timeout: connectTimeoutOf(config),
    advice: 'the host. Check that it constructs an Rpc for this window, on the same channel.',
  });

  return {
    transport: connection,
    start(session) {
      if (config.autoResize && isFramed) resizeWhileConnected(session, isLegacy);
      if (host) connection.begin();
      else
        later(() =>
          connection.abort(
            new RpcError(
              'NO_HOST',
              'This page has no host: it is not in a frame, and has no opener or was cut off by Cross-Origin-Opener-Policy.',
            ),
          ),
        );
      return [];
    },
  };
}
