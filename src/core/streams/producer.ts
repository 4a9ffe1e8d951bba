import { createCoalescer } from '../../base/coalesce';
import { RpcError } from '../../base/errors';
import type { Handler } from '../../base/values';
import type { Limits } from '../options';
import { END, ITEMS, type Sender } from '../protocol';
import { stringify, survivesJson } from '../values/json';
import { toWireRefusal } from '../wire-error';
import { capacityOf, notByCredit } from './consumer';
import type { Source } from './source';

// Characters of a message of items, other than the items.
const ENVELOPE = 100;

/** The owner's end of a stream. consumer.ts has the protocol. */
export interface Producer {
  /** Serves `rpc.invoke`, by throwing what ended the stream. */
  run: Handler;
  /** Serves `rpc.credit`. */
  grant(count: number, messageSize: number, depth: number): void;
  dispose(): void;
}

export function createProducer(
  id: number,
  source: Source,
  limits: Limits,
  { tell, call, postItems, flushes }: Sender,
): Producer {
  let isReading = false;
  let isOver = false;
  let failure: [reason: unknown] | undefined;
  let credit = 0;
  let sent = 0;
  /** What an item may be, for the consumer to be sure to accept it. */
  let room: Pick<Limits, 'messageSize' | 'depth'>;
  let heldLength = 0;
  let lastDelivery: Promise<unknown> | undefined;

  const { send: hold, flush } = createCoalescer((texts) => {
    const params = `[${id},${sent},${texts}]`;
    sent += texts.length;
    heldLength = 0;
    flushes.delete(flush);
    try {
      if (!isOver) postItems(`{"jsonrpc":"2.0","method":"${ITEMS}","params":${params}}`);
    } catch (error) {
      refuse(error);
    }
  }, 0);

  function dispose(): void {
    isOver = true;
    source.close();
  }

  function end(outcome?: typeof failure): void {
    if (isOver) return;
    failure = outcome;
    dispose();
    tell(END, [id, !!failure]);
  }

  /** An item did not cross, so none after it may. */
  function refuse(error: unknown): void {
    const { code, message, data } = toWireRefusal(error as RpcError);
    end([new RpcError(code, message, data)]);
  }

  /** Captures the item as it is now. */
  function send(item: unknown): void {
    const text = survivesJson(item, room) && stringify(item);
    if (!text || heldLength + text.length >= room.messageSize) flush();
    if (isOver) return;
    if (text && text.length < room.messageSize) {
      if (!heldLength) flushes.add(flush);
      heldLength += text.length + 1;
      hold(text);
    } else lastDelivery = call(ITEMS, [id, sent++, item], 0).catch(refuse);
  }

  async function finish(outcome?: typeof failure): Promise<void> {
    source.close(true);
    flush();
    // The consumer may still refuse the last item, and the stream must then fail instead.
    if (lastDelivery) await lastDelivery;
    end(outcome);
  }

  async function read(): Promise<void> {
    isReading = true;
    try {
      for (; credit > 0 && !isOver; credit--) {
        const step = await source.next();
        if (step.done) return finish();
        send(step.value);
      }
    } catch (reason) {
      return finish([reason]);
    }
    flush();
    isReading = false;
  }

  return {
    run() {
      throw failure ? failure[0] : notByCredit();
    },
    grant(count, messageSize, depth) {
      if (!(count >= 1)) return;
      const [longest, deepest] = capacityOf(limits);
      credit = Math.min(credit + Math.floor(count), limits.streamWindow);
      // An item lies one level below the params.
      room = { messageSize: Math.min(messageSize, longest) - ENVELOPE, depth: Math.min(depth, deepest) - 1 };
      if (!isReading) void read();
    },
    dispose,
  };
}
