/* Reads what a guest asks of its overlay. These go into the site's page. */
import { RpcError } from '../../../base/errors';
import { isRecord, isString } from '../../../base/values';
import { INVALID_PARAMS } from '../../../core/protocol';
import { isLength, toLength } from '../front/options';

export interface DisplayRequest {
  width?: string;
  height?: string;
  fullscreen?: boolean;
}

function refuse(name: string, expectation: string): never {
  throw new RpcError(INVALID_PARAMS, `"${name}" must be ${expectation}.`);
}

export function readCount(typed: unknown): number {
  const count = Number(typed ?? 0);
  return Number.isInteger(count) && count >= 0 ? count : refuse('count', 'a whole number, 0 or more');
}

export function readQuestion(question: unknown): string | undefined {
  if (question !== false)
    return isString(question) && question.trim() ? question : refuse('question', 'a text, or false');
}

export function readDisplay(request: unknown): DisplayRequest {
  if (!isRecord(request)) refuse('display', 'an object');
  const entries = Object.entries(request).map(([key, value]) => {
    if (value == null || key === 'fullscreen') return [key, value];
    if (key !== 'width' && key !== 'height') refuse(key, 'width, height or fullscreen');
    return [key, isLength(value) ? toLength(value) : refuse(key, 'a number of pixels, or a CSS length')];
  });
  return Object.fromEntries(entries);
}
