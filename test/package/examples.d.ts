// What the examples in the docs take for granted.
type Library = typeof import('xdm-sdk');

declare const xdm: Library & { noConflict(namespace?: string): Library };
declare const Acme: import('xdm-sdk').Sdk;
declare const host: import('xdm-sdk').Rpc;
