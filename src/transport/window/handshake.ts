/*
 * The handshake, in window messages of JSON text:
 *
 *   host  → probe    To any origin, so it holds nothing. For a guest that spoke before the host listened.
 *   guest → hello    To any origin; holds only the channel. Sent at the start, on a probe, and after a bye.
 *   host  → invite   If the guest's origin is allowed; else `reject`. Names the channel and this host instance.
 *   guest → accept   If the ACL admits the host; else `deny`. Carries the port.
 *   host  → welcome  On the port, with `data`. Both sides are now open.
 *
 * Requirements:
 * - Either side may start first, and any message may cross another or repeat. The host keeps no state before
 *   `accept`, and the guest accepts each host instance once.
 * - Source window and origin are checked for every message, so a frame that navigates halfway gains nothing.
 * - A host's script may run in another window than its frame's parent, and no script can post in another's name. The
 *   guest then sends the parent a `hello` with a secret `pass`, and takes signals that repeat it as the parent's.
 * - User data travels on the port alone, after both checks.
 */
import { attempt } from '../../base/promises';
import { isString } from '../../base/values';
import { stringify } from '../../core/values/json';
import { createPipe, isSignal, PROTOCOL_VERSION, type Pipe, type Signal } from '../pipe';
import type { Wire, WireLink } from './connection';

/** The `can` of an `invite` and an `accept`: the members of the welcome that its sender knows. */
export const ABILITIES = ['data', 'context'];

export function postSignal(link: WireLink, origin: string, fields: Omit<Signal, 'xdm'>, ports?: MessagePort[]): void {
  link.log('sent', fields.type);
  // An opaque origin cannot be addressed; the window is then the only binding.
  link.post(stringify({ xdm: PROTOCOL_VERSION, ...fields }), /^(null|file:)/.test(origin) ? '*' : origin, ports);
}

export function readSignal(link: WireLink, { data, origin }: MessageEvent): Partial<Signal> {
  // It may be another script's message.
  const signal: unknown = isString(data) && data.includes('"xdm"') && attempt(() => JSON.parse(data));
  if (!isSignal(signal)) return {};
  link.log('received', signal.type, origin);
  return signal;
}

// Milliseconds. The other page's `pagehide` listeners that run after ours may still send messages.
const PAGEHIDE_DELAY = 50;

/** The half of a wire that host and guest share: the private port, once the handshake has made one. */
export interface PortHolder extends Pick<Wire, 'send' | 'flush' | 'leave'> {
  hold(port: MessagePort, onSignal?: (signal: Signal) => void, onUnreadable?: () => void): Pipe;
  disconnect(signal?: string): void;
}

export function createPortHolder(link: WireLink, onLost?: () => void): PortHolder {
  let pipe: Pipe | undefined;
  let heldPort: MessagePort | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function lose(): void {
    link.lose('the other side left, reloaded or was destroyed');
    onLost?.();
  }

  return {
    hold(port, onSignal, onUnreadable) {
      heldPort = port;
      const onPortSignal = (signal: Signal): void => {
        link.log('received', signal.type);
        if (signal.type === 'bye') lose();
        else if (signal.type === 'leaving') timer ??= setTimeout(lose, PAGEHIDE_DELAY);
        else onSignal?.(signal);
      };
      const held = createPipe((data, transfer) => port.postMessage(data, transfer), link, onPortSignal);
      port.onmessage = ({ data }) => held.onData(data);
      port.onmessageerror = () => {
        held.onUnreadable();
        onUnreadable?.();
      };
      return (pipe = held);
    },
    send: (message, transfer) => pipe?.send(message, transfer),
    flush: () => pipe?.flush(),
    leave: () => pipe?.signal('leaving'),
    disconnect(signal = 'bye') {
      clearTimeout(timer);
      pipe?.signal(signal);
      if (heldPort) heldPort.onmessage = heldPort.onmessageerror = null;
      heldPort?.close();
      pipe = heldPort = timer = undefined;
    },
  };
}

/*
 * Every page in a sandbox has the same origin, `null`. So a host starts the `html` that it writes with a secret key, and
 * the guest repeats the key in its signals. A page that the frame goes on to does not have it.
 */
const MARK = 'xdm-key:';

export const createSecret = (): string => crypto.getRandomValues(new Uint32Array(4)).join();

/** A comment may come before the doctype. */
export const withKey = (html: string, key: string): string => `<!--${MARK}${key}-->${html}`;

export const isMadeFromHtml = (): boolean => location.href.startsWith('about:srcdoc');

export const readKey = (): string | undefined =>
  isMadeFromHtml() ? document.firstChild?.nodeValue?.split(MARK)[1] : undefined;
