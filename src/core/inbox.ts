import { report, type RpcError } from '../base/errors';
import { isObject, isString, type Fields } from '../base/values';
import type { Calls } from './calls';
import { readEnvelope, type Envelope } from './envelope';
import { isRounded, withWrittenId, writtenIds } from './exact-ids';
import { limitExceeded, type Limits } from './options';
import { INVALID_REQUEST, isId, PARSE_ERROR, type Message, type Reply, type Request } from './protocol';
import type { Server } from './server';
import type { Decoder } from './values/references';
import { isTooDeep } from './values/walk';
import { toWireRefusal } from './wire-error';

const isResponse = (message: unknown): message is Message =>
  isObject(message) && message.method === undefined && ('result' in message || 'error' in message);

const isRequest = (message: unknown): message is Request =>
  isObject(message) &&
  message.jsonrpc === '2.0' &&
  isString(message.method) &&
  (message.params === undefined || isObject(message.params)) &&
  (message.id === undefined || isId(message.id));

const needsAnswer = (message: unknown): boolean =>
  isRequest(message) ? message.id !== undefined : !isResponse(message);

/** Returns the function that takes whatever arrives, and sorts it into requests, responses and errors. */
export function createInbox(
  calls: Calls,
  server: Server,
  decoder: Decoder,
  limits: Limits,
  send: Reply,
  trace: (message: unknown) => void,
): (input: unknown, reply?: Reply, wasText?: boolean) => void {
  function refuse(envelope: Envelope, name: 'messageSize' | 'depth', reply?: Reply): void {
    const { id, method } = envelope;
    const error = limitExceeded(
      method ? `A message received for "${method}"` : 'A message received',
      name,
      limits[name],
    );
    decoder.discard(envelope);
    if (method === undefined) calls.reject(id, error);
    else if (id === undefined) report(error);
    else server.refuse(id, toWireRefusal(error), reply);
  }

  function route(message: unknown, isParsed: boolean, reply?: Reply): void {
    if (isRequest(message)) {
      if (isTooDeep(message.params, limits.depth, isParsed)) refuse(message, 'depth', reply);
      else server.serve(message, reply);
    } else if (isResponse(message)) {
      if (isTooDeep(message.result, limits.depth, isParsed)) refuse(message, 'depth');
      else calls.settle(message);
    } else {
      const { id } = Object(message) as Fields;
      server.refuse(isId(id) ? id : null, { code: INVALID_REQUEST, message: 'Invalid Request' }, reply);
    }
  }

  function routeBatch(batch: unknown[], text: string | undefined, reply?: Reply): void {
    if (batch.length > limits.batchSize) {
      return server.refuse(null, toWireRefusal(limitExceeded('The batch', 'batchSize', limits.batchSize)), reply);
    }
    const entries = [...batch];
    const expected = entries.filter(needsAnswer).length;
    const answers: string[] = [];
    const collect: Reply = (answer) => {
      if (answers.push(answer) !== expected) return;
      try {
        (reply ?? send)(`[${answers}]`);
      } catch (error) {
        // The answers of a batch may together be more than the transport takes.
        server.refuse(null, toWireRefusal(error as RpcError), reply);
      }
    };
    const ids = text && entries.some(isRounded) ? writtenIds(text) : undefined;
    entries.forEach((entry, index) =>
      route(entry, !!text, ids && isRounded(entry) ? withWrittenId(ids[index], collect) : collect),
    );
  }

  return (input, reply, wasText) => {
    let message = input;
    if (isString(input)) {
      if (input.length > limits.messageSize) return refuse(readEnvelope(input), 'messageSize', reply);
      try {
        message = JSON.parse(input);
      } catch {
        return server.refuse(null, { code: PARSE_ERROR, message: 'Parse error' }, reply);
      }
    }
    const text = isString(input) ? input : undefined;
    trace(message);
    if (Array.isArray(message) && message.length) routeBatch(message, text, reply);
    else
      route(
        message,
        !!(text ?? wasText),
        text && isRounded(message) ? withWrittenId(writtenIds(text)[0], reply ?? send) : reply,
      );
  };
}
