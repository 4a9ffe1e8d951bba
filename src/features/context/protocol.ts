/*
 * How a guest learns where it is.
 *
 *   host → welcome       The context, at each connection.
 *   host → rpc.context   The whole of it again, at each change.
 */
export const CONTEXT = 'rpc.context';

/** What a guest asks of its overlay. It need not know whether it has one, so anywhere else they do nothing. */
export const OVERLAY_METHODS = ['openWidget', 'closeWidget', 'setBadge'];
