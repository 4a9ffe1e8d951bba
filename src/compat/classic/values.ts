import { RpcError } from '../../base/errors';
import { stringify } from '../../core/values/json';

/** The value as it would be after a trip as JSON text, which is all that classic code has ever seen. */
export function asJson<T>(value: T): T {
  try {
    const text = stringify(value) as string | undefined;
    return text && JSON.parse(text);
  } catch (error) {
    throw new RpcError('UNSERIALIZABLE', `A classic call carries JSON only: ${error}`);
  }
}
