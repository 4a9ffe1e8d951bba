/* For faults of one browser that no feature test shows. */

export const isWebKit = (): boolean => navigator.vendor?.startsWith('Apple');

export const isFirefox = (): boolean => 'mozInnerScreenX' in window;
