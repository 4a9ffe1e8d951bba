import { attempt } from './promises';

export const parseUrl = (text: string | URL, base?: string): URL | undefined => attempt(() => new URL(text, base));

/** Leaves a text that is not well encoded as it is. */
export const decode = (text: string): string => attempt(() => decodeURIComponent(text)) ?? text;
