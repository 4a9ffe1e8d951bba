import { check } from '../base/checks';
import { RpcError } from '../base/errors';
import { checkKeys } from '../base/keys';

/** Past a limit, the one call fails with `LIMIT_EXCEEDED` and the link lives. */
export interface Limits {
  /** Characters of text in one message. Default 64 MiB: parsing more freezes a page for seconds. */
  messageSize: number;
  /** Nesting of a value that is walked. Default 256: deeper than real data, far from a stack overflow. */
  depth: number;
  /** Entries in one JSON-RPC batch. Default 10,000: all their replies are held until the last is ready. */
  batchSize: number;
  /** Calls queued, pending or being served. Default 100,000: bounds memory when a side stops answering. */
  calls: number;
  /** Live functions, promises and streams, each way. Default 100,000: each one pins its closure. */
  references: number;
  /** Items that a stream is read ahead of its consumer. Default 256, enough to hide the round trip; at most 10,000. */
  streamWindow: number;
}

export const DEFAULT_DEPTH = 256;
// A window is read in one turn, so an endless one would let an endless stream freeze its page.
const WIDEST_WINDOW = 10_000;

export function resolveLimits(overrides?: Partial<Limits>): Limits {
  const limits: Limits = {
    messageSize: 64 * 1024 * 1024,
    depth: DEFAULT_DEPTH,
    batchSize: 10_000,
    calls: 100_000,
    references: 100_000,
    streamWindow: 256,
  };
  checkKeys(overrides ?? {}, Object.keys(limits), 'limits.');
  for (const [name, value] of Object.entries(overrides ?? {})) {
    check(value === undefined || value >= 1, `limits.${name}`, 'a positive number');
    limits[name as keyof Limits] = value ?? limits[name as keyof Limits];
  }
  limits.streamWindow = Math.min(limits.streamWindow, WIDEST_WINDOW);
  return limits;
}

export function limitExceeded(subject: string, name: keyof Limits, limit: number): RpcError {
  return new RpcError('LIMIT_EXCEEDED', `${subject} exceeds limits.${name} (${limit}).`);
}
