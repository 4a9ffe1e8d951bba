/* For faults of one engine that no feature test shows. */

export const isWebKit = (): boolean => navigator.vendor?.startsWith('Apple');

export const isFirefox = (): boolean => 'mozInnerScreenX' in window;
