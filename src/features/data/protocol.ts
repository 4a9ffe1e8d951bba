/*
 * The host always holds the whole of `data`, so nothing is lost before a connection or across a reload.
 *
 *   host  → welcome        The latest data, at each connection. Each function in it is a mark and its path.
 *   host  → rpc.data       The whole of it again, at each change.
 *   guest → rpc.callData   Calls the function that is at a path now. The host keeps no other, so none can leak.
 */
import { isNames, must, type Rules } from '../../base/checks';
import { DEFAULT_DEPTH } from '../../core/options';
import { mapValue, type Replacer } from '../../core/values/walk';

export const DATA = 'rpc.data';
export const CALL_DATA = 'rpc.callData';

export interface DataConfig {
  /** The guest's `rpc.data`. Copied now, sent at each connection, never put in the URL. It may hold functions. */
  data?: unknown;
  /** The functions named like `onSubmit` whose result goes to the guest. Any other of that form is only a listener. */
  answers?: readonly string[];
}

export const dataRules = (): Rules => ({ data: null, answers: must(isNames, 'a list of names') });

export const mapData = (data: unknown, replace: Replacer): unknown => mapValue(data, 'data', DEFAULT_DEPTH, replace);
