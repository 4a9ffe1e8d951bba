import { isObject, isString, type Fields } from '../base/kinds';
import type { Calls } from './calls';
import { INVALID_REQUEST, PARSE_ERROR } from './codes';
import { limitExceeded, type Limits } from './limits';
import type { Id, Message, Reply, Request } from './message';
import type { Server } from './server';
import { toWireRefusal } from './wire-error';

const isId = (id: unknown): id is Id => typeof id === 'number' || isString(id) || id === null;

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
  limits: Limits,
  send: Reply,
  tap: (message: unknown) => void,
): (input: unknown, reply?: Reply) => void {
  function route(message: unknown, reply?: Reply): void {
    if (isRequest(message)) return server.serve(message, reply);
    if (isResponse(message)) return calls.settle(message);
    const { id } = Object(message) as Fields;
    server.refuse(isId(id) ? id : null, { code: INVALID_REQUEST, message: 'Invalid Request' }, reply);
  }

  function routeBatch(batch: unknown[], reply?: Reply): void {
    if (batch.length > limits.batchSize) {
      return server.refuse(null, toWireRefusal(limitExceeded('The batch', 'batchSize', limits.batchSize)), reply);
    }
    const entries = [...batch];
    const expected = entries.filter(needsAnswer).length;
    const answers: string[] = [];
    const collect: Reply = (text) => {
      if (answers.push(text) === expected) (reply ?? send)(`[${answers}]`);
    };
    for (const entry of entries) route(entry, collect);
  }

  /** Parsing is what the limit is there to avoid, so the id is read from the members around the payload. */
  function refuseOversized(text: string, reply?: Reply): void {
    const rim = `${/^\s*\{[^[{]*/.exec(text.slice(0, 256))}${/[^\]}]*}\s*$/.exec(text.slice(-256))}`;
    const [, number, string] = /"id":\s*(?:(\d+)|"([^"\\]*)")/.exec(rim) ?? [];
    const id = number ? Number(number) : string;
    const error = limitExceeded('A message received', 'messageSize', limits.messageSize);
    if (/"(result|error)":/.test(rim)) calls.reject(id, error);
    else server.refuse(rim.includes('"method":') ? id : (id ?? null), toWireRefusal(error), reply);
  }

  return (input, reply) => {
    let message = input;
    if (isString(input)) {
      if (input.length > limits.messageSize) return refuseOversized(input, reply);
      try {
        message = JSON.parse(input);
      } catch {
        return server.refuse(null, { code: PARSE_ERROR, message: 'Parse error' }, reply);
      }
    }
    tap(message);
    if (Array.isArray(message) && message.length) routeBatch(message, reply);
    else route(message, reply);
  };
}
