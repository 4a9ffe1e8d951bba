export type Id = string | number | null;

export const isId = (id: unknown): id is Id => typeof id === 'number' || typeof id === 'string' || id === null;

export interface WireError {
  code: number;
  message: string;
  data?: unknown;
}

/** A value that stays with its owner: the string that stands in for it, its kind, and its id. */
export type WireReference = [placeholder: string, kind: ReferenceKind, id: number];
export type ReferenceKind = 'function' | 'promise' | 'stream' | 'yours';

/** A JSON-RPC 2.0 request, notification or response. docs/protocol.md describes the `rpc.` members. */
export interface Message {
  jsonrpc: '2.0';
  id?: Id;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: WireError;
  'rpc.refs'?: WireReference[];
  'rpc.window'?: number;
  /** Names a value in it that the receiver's browser may fail to rebuild. */
  'rpc.risk'?: string;
  'rpc.void'?: true;
}

export interface RequestMessage extends Message {
  method: string;
}

/** Takes a response's text in place of the transport. */
export type Reply = (text: string) => void;

export const CANCEL = '$/cancelRequest';
export const INVOKE = 'rpc.invoke';
export const RELEASE = 'rpc.release';
export const REVOKE = 'rpc.revoke';
export const CREDIT = 'rpc.credit';
export const ITEMS = 'rpc.items';
export const END = 'rpc.end';
export const PUBLISH = 'rpc.publish';

// The numeric codes of errors on the wire.
export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const HANDLER_FAILED = -32099;
export const CANCELLED = -32800;

/** How references and streams reach the other side. */
export interface Sender {
  /** Never queued, since the next connection has other ids. Never throws either: a broken transport ends the link. */
  tell(method: string, params: unknown[]): void;
  call(method: string, params: unknown[], timeout?: number): Promise<unknown>;
  /** Sends the text of an `rpc.items`. */
  postItems(text: string): void;
  /** While a function is in here, it runs before any other message leaves. */
  readonly flushes: Set<() => void>;
  /** While anything is in here, the transport keeps checking that the other side exists. */
  readonly expecting: Set<unknown>;
  watch(): void;
}
