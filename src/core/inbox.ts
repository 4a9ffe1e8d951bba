import { report, type RpcError } from '../base/errors';
import { isObject, isString, type Fields } from '../base/values';
import type { Calls } from './calls';
import { readEnvelope, type Envelope } from './envelope';
import type { Transport } from './link';
import { limitExceeded, type Limits } from './options';
import { INVALID_REQUEST, isId, PARSE_ERROR, type Message, type Reply, type RequestMessage } from './protocol';
import type { Server } from './server';
import type { References } from './values/references';
import { isTooDeep } from './values/walk';
import { toWireRefusal } from './wire-error';

const isResponse = (message: unknown): message is Message =>
  isObject(message) && message.method === undefined && ('result' in message || 'error' in message);

const isRequest = (message: unknown): message is RequestMessage =>
  isObject(message) &&
  message.jsonrpc === '2.0' &&
  isString(message.method) &&
  (message.params === undefined || isObject(message.params)) &&
  (message.id === undefined || isId(message.id));

const needsAnswer = (message: unknown): boolean =>
  isRequest(message) ? message.id !== undefined : !isResponse(message);

// Another implementation may number its requests past 2^53, where JSON.parse rounds. It must get its own digits back.
const isRounded = (message: unknown): boolean =>
  isObject(message) && typeof message.id === 'number' && !Number.isSafeInteger(message.id);

/** The id of each message in `text`, one or a batch, as it was written. */
const writtenIds = (text: string): unknown[] =>
  [JSON.parse(text.replace(/("id"\s*:\s*)(-?\d[\d.e+-]*)/gi, '$1"$2"'))].flat().map((one: Fields | null) => one?.id);

/** The id is the first thing that varies in a response of ours. */
const withWrittenId =
  (id: unknown, reply: Reply): Reply =>
  (text) =>
    reply(text.replace(/"id":[^,]*/, `"id":${id}`));

/** Returns the function that takes whatever arrives, and sorts it into requests, responses and errors. */
export function createInbox(
  transport: Transport,
  calls: Calls,
  server: Server,
  references: References,
  limits: Limits,
  trace: (direction: 'in', message: unknown) => void,
): (input: unknown, reply?: Reply, wasText?: boolean) => void {
  const send: Reply = (text) => transport.send(text);

  function refuse(envelope: Envelope, name: 'messageSize' | 'depth', reply?: Reply): void {
    const { id, method } = envelope;
    const error = limitExceeded(`A message received${method ? ` for "${method}"` : ''}`, name, limits);
    references.discard(envelope);
    if (method === undefined) calls.reject(id, error);
    else if (id === undefined) report(error);
    else server.refuse(id, toWireRefusal(error), reply);
  }

  function route(message: unknown, wasText: unknown, reply?: Reply): void {
    const { id, params, result } = Object(message) as Fields;
    const isCall = isRequest(message);
    if (!isCall && !isResponse(message))
      server.refuse(isId(id) ? id : null, { code: INVALID_REQUEST, message: 'Invalid Request' }, reply);
    else if (isTooDeep(isCall ? params : result, limits.depth, wasText ? undefined : new Set()))
      refuse(message, 'depth', reply);
    else if (isCall) server.serve(message, reply);
    else calls.settle(message);
  }

  function routeBatch(batch: unknown[], text: string | undefined, reply?: Reply): void {
    const refuseAll = (error: unknown): void => server.refuse(null, toWireRefusal(error as RpcError), reply);
    if (batch.length > limits.batchSize) return refuseAll(limitExceeded('The batch', 'batchSize', limits));
    const entries = [...batch];
    const expected = entries.filter(needsAnswer).length;
    const answers: string[] = [];
    const collect: Reply = (answer) => {
      try {
        if (answers.push(answer) === expected) (reply ?? send)(`[${answers}]`);
      } catch (error) {
        // The answers of a batch may together be more than the transport takes.
        refuseAll(error);
      }
    };
    const ids = text && entries.some(isRounded) && writtenIds(text);
    entries.forEach((entry, at) =>
      route(entry, text, ids && isRounded(entry) ? withWrittenId(ids[at], collect) : collect),
    );
  }

  return (input, reply, wasText) => {
    let message = input;
    const text = isString(input) ? input : undefined;
    if (text !== undefined) {
      if (text.length > limits.messageSize) return refuse(readEnvelope(text), 'messageSize', reply);
      try {
        message = JSON.parse(text);
      } catch {
        return server.refuse(null, { code: PARSE_ERROR, message: 'Parse error' }, reply);
      }
    }
    trace('in', message);
    if (Array.isArray(message) && message.length) return routeBatch(message, text, reply);
    if (text && isRounded(message)) reply = withWrittenId(writtenIds(text)[0], reply ?? send);
    route(message, text ?? wasText, reply);
  };
}
