import type { Transport } from '../jsonrpc/link';
import type { Session } from '../jsonrpc/session';

/** What being a host or a guest adds to a peer. Making one checks the config and touches nothing. */
export interface Role {
  transport: Transport;
  /** The origin that the other side is expected on, if known beforehand. */
  origin?: string | undefined;
  iframe?(): HTMLIFrameElement | null;
  /** Starts connecting, now that the peer exists. Returns what `destroy` must undo. */
  start(session: Session): (() => void)[];
}
