import { createCoalescer } from '../../base/coalesce';
import { RpcError } from '../../base/errors';
import type { Limits } from '../options';
import { JsonText, stringify, survivesJson } from '../values/json';
import { toWireRefusal } from '../wire-error';
import type { Source } from './source';

/** What a consumer is sure to accept in one message. */
export type Capacity = Pick<Limits, 'messageSize' | 'depth'>;

/** The way to one stream's consumer. */
export interface ItemSender {
  /** For items that cannot be refused. */
  post(params: JsonText): void;
  /** For one that can, in which case this rejects. */
  deliver(params: unknown[]): Promise<unknown>;
  /** Gives a promise while too many deliveries are unanswered. */
  backpressure(): Promise<unknown> | undefined;
  /** While `flush` is in here, it runs before any other message leaves. */
  flushes: Set<() => void>;
  end(hasFailed: boolean): void;
}

/** The owner's end of a stream. */
export interface Producer {
  grant(count: number, capacity: Capacity): void;
  /** Set once it has ended in failure. */
  failure?: { reason: unknown };
  stop(): void;
}

// Characters of a message of items, other than the items.
const ENVELOPE = 100;

export function createProducer(id: number, source: Source, window: number, itemSender: ItemSender): Producer {
  let phase: 'paused' | 'reading' | 'ending' | 'over' = 'paused';
  let credit = 0;
  let sent = 0;
  let room: Capacity;
  let heldLength = 0;
  let lastDelivery: Promise<unknown> | undefined;

  const held = createCoalescer((texts) => {
    const index = sent;
    sent += texts.length;
    heldLength = 0;
    itemSender.flushes.delete(held.flush);
    if (phase === 'over') return;
    try {
      itemSender.post(new JsonText(`[${id},${index},${texts}]`));
    } catch (error) {
      refuse(error);
    }
  }, 0);

  function end(failure?: Producer['failure']): void {
    if (phase === 'over') return;
    phase = 'over';
    producer.failure = failure;
    source.close();
    itemSender.end(!!failure);
  }

  /** An item did not cross, so none after it may. */
  function refuse(error: unknown): void {
    const { code, message, data } = toWireRefusal(error as RpcError);
    end({ reason: new RpcError(code, message, data) });
  }

  /** Captures the item as it is now. */
  function send(item: unknown): void {
    const text = survivesJson(item, room) ? stringify(item) : undefined;
    if (text && text.length < room.messageSize) {
      if (heldLength + text.length >= room.messageSize) held.flush();
      if (!heldLength) itemSender.flushes.add(held.flush);
      heldLength += text.length + 1;
      held.send(text);
    } else {
      held.flush();
      if (phase !== 'over') lastDelivery = itemSender.deliver([id, sent++, item]).catch(refuse);
    }
  }

  async function finish(failure?: Producer['failure']): Promise<void> {
    source.close(true);
    if (phase === 'over') return;
    phase = 'ending';
    held.flush();
    // The consumer may still refuse the last item, and the stream must then fail instead.
    if (lastDelivery) await lastDelivery;
    end(failure);
  }

  async function read(): Promise<void> {
    try {
      while (credit > 0 && phase === 'reading') {
        const backpressure = itemSender.backpressure();
        if (backpressure) {
          await backpressure;
          continue;
        }
        const step = await source.next();
        if (step.done) return finish();
        if (phase === 'reading') send(step.value);
        credit--;
      }
    } catch (reason) {
      return finish({ reason });
    }
    held.flush();
    if (phase === 'reading') phase = 'paused';
  }

  const producer: Producer = {
    grant(count, { messageSize, depth }) {
      credit = Math.min(credit + count, window);
      // An item lies one level below the params.
      room = { messageSize: messageSize - ENVELOPE, depth: depth - 1 };
      if (phase !== 'paused') return;
      phase = 'reading';
      void read();
    },
    stop: () => void (phase = 'over'),
  };
  return producer;
}
