import { report, RpcError } from '../../base/errors';
import { isString, type Fields } from '../../base/values';
import { compileAcl, originOf, type OriginTest } from '../../transport/acl';
import { legacyGuestWire } from '../old-wire/wire';
import { connect, verbatim, writeBack, type Config, type Listener, type Sender, type Side } from './channel';
import { Fn, query } from './helpers';

// easyXDM's number for the transport that its host picks for a guest on its own origin.
const SAME_ORIGIN = '4';

/** An entry that we refuse admits nobody, and leaves the others working. */
function compileEntry(entry: string): OriginTest {
  try {
    // easyXDM takes any entry that starts so for a regular expression. Ours must match to the end.
    return compileAcl(isString(entry) && /^\^.*[^$]$/.test(entry) ? `${entry}$` : entry, 'acl', true);
  } catch (error) {
    report(error);
    return () => false;
  }
}

/** The host has left a function with its own copy of the library, which swaps its listener for ours. */
function joinSameOrigin(listener: Listener, channel: string, namespace?: string): Sender {
  const path = [...(namespace ? namespace.split('.') : []), 'easyXDM', 'Fn'];
  const functions = path.reduce((owner, name) => owner[name] as Fields, parent as unknown as Fields) as typeof Fn;
  const swap = functions.get(channel, true) as (receive: Sender['send']) => Sender['send'];
  const send = swap(listener.receive);
  listener.open();
  return { send };
}

export function guestSide(config: Config, namespace?: string): Side {
  const { xdm_e: claim = '', xdm_c: channel = '', xdm_p: protocol } = query;
  const isSameOrigin = protocol === SAME_ORIGIN;
  // Only a parent on our own origin can be reached that way, whatever it claims.
  const origin = isSameOrigin ? self.origin : originOf(claim);
  const tests = config.acl ? [config.acl].flat().map(compileEntry) : [() => true];
  const allows: OriginTest = (actual) => tests.some((test) => test(actual));
  if (!allows(origin)) throw new RpcError('ACCESS_DENIED', `Access denied for ${claim}`);
  writeBack(config, { isHost: false, remote: claim, channel });

  return {
    origin,
    start(listener) {
      if (isSameOrigin) return joinSameOrigin(listener, channel, namespace);
      const { send } = connect(listener, {
        createWire: (link) => legacyGuestWire(link, { allows }, query as Record<string, string>, verbatim),
        target: () => parent,
      });
      return { send };
    },
  };
}
