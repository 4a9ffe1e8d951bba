// What the examples in the docs take for granted.
/* eslint-disable @typescript-eslint/no-explicit-any */
type Library = typeof import('xdm-sdk');

interface GuestApi {
  setTheme(theme: string): void;
  search(query: string): AsyncIterable<{ title: string }>;
  onRate(listener: (stars: number) => void): void;
  offRate(listener: (stars: number) => void): void;
  upload(bytes: Uint8Array): void;
  navigate(hash: string): void;
}

interface HostApi {
  getUser(): { name: string };
}

declare const xdm: Library & { noConflict(namespace?: string): Library };
declare const Acme: import('xdm-sdk').Sdk;
declare const widget: import('xdm-sdk').Rpc<GuestApi>;
declare const host: import('xdm-sdk').Rpc<HostApi>;
declare const toast: HTMLElement;
declare const remote: string;
declare const chrome: any;
declare const db: any;
