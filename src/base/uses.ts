/*
 * What a build has a use for. The library's own builds have these values. The plugin sets each from the vendor's definition,
 * in tools/vite/scripts.ts, and its bundler then drops the code behind one that is off.
 */

/** The checks of a vendor's mistakes, which the plugin makes while it builds. */
export const USES_CHECKS: boolean = true;
/** A host that is no widget, or that speaks the old wire. */
export const USES_RPC: boolean = true;
export const USES_OVERLAP: boolean = true;
export const USES_SHARE: boolean = true;
/** `allowScroll` or `allowViewport`. */
export const USES_SCROLL: boolean = true;
export const USES_HTML: boolean = true;
export const USES_REMOTE_FUNCTION: boolean = true;
export const USES_SHADOW: boolean = true;
export const USES_OPTION_TYPES: boolean = true;
export const USES_REPORTS: boolean = true;
export const USES_LAZY: boolean = true;
export const USES_PRELOAD: boolean = true;
export const USES_LAUNCHER: boolean = true;
export const USES_ICON: boolean = true;
export const USES_REMEMBER: boolean = true;
export const USES_OVERLAYS: boolean = true;
/** For a widget that has no `display`, and whose URL needs no options. Only the plugin turns it on, since it makes a front larger. */
export const USES_EARLY_FRAMES: boolean = false;

/** A script file is whole, so rollup.config.js turns this off there. */
export const FETCHES_LAYERS: boolean = true;
