import { markHandled } from '../../base/promises';
import { referencesOf, releaseReferences, type Envelope } from '../../core/envelope';
import { limitExceeded, type Limits } from '../limits';
import type { Message, WireReference } from '../../core/protocol';
import type { Streams } from '../../core/streams/streams';
import type { Exports } from '../../core/values/references';
import type { Imports } from './imports';
import { release } from './release';
import { mapValue } from '../../core/values/walk';

export interface Decoder {
  /**
   * The message's value with a function, a promise or a stream in place of each placeholder. `signal` ends any stream
   * in it.
   */
  read(message: Message, field: 'params' | 'result', signal?: AbortSignal): unknown;
  /** Nobody will read the message: tells the owner of its references. */
  discard(message: Envelope): void;
}

export function createDecoder(
  limits: Limits,
  exported: Exports,
  imported: Imports,
  streams: Streams,
  sendRelease: (id: number, count: number) => void,
): Decoder {
  const discard = (message: Envelope): void => releaseReferences(message, sendRelease);

  function revive([, kind, id]: WireReference, message: Message, signal?: AbortSignal): unknown {
    if (kind === 'yours') return exported.get(id).value;
    if (kind === 'stream') return streams.consume(id, message['rpc.window'], signal);
    const stub = imported.add(id, kind !== 'function');
    if (kind === 'function') return stub;
    const promise = markHandled(stub());
    release(stub);
    return promise;
  }

  return {
    read(message, field, signal) {
      if (!message['rpc.refs']) return message[field];
      const references = referencesOf(message);
      if (imported.size() + references.length > limits.references) {
        discard(message);
        throw limitExceeded('The number of functions received and not released', 'references', limits.references);
      }
      const live = new Map<unknown, unknown>(
        references.map((reference) => [reference[0], revive(reference, message, signal)]),
      );
      return mapValue(message[field], field, limits.depth, (value) => live.get(value) ?? value);
    },
    discard,
  };
}
