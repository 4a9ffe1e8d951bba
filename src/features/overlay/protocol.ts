/*
 * What a guest says to the overlay that it is in. widgets/displays/ serves it there.
 *
 *   guest → rpc.escape   Keys do not leave a frame, so this tells of an Escape that the page had no use for.
 *   guest → openWidget, closeWidget, setBadge, holdOpen, setDisplay
 */
import { noop } from '../../base/promises';
import type { Additions } from '../../connection/feature';

export const ESCAPE = 'rpc.escape';

/** A guest need not know whether it has an overlay, so anywhere else these do nothing. */
export const OVERLAY_METHODS = ['openWidget', 'closeWidget', 'setBadge', 'holdOpen', 'setDisplay'];

/** For a frame with no overlay. Without it, the host's `fallback` would get those calls. */
export const noOverlayHost = (): Additions => ({
  methods: Object.fromEntries(OVERLAY_METHODS.map((name) => [name, noop])),
});
