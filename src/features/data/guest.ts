import { isString, type Handler } from '../../base/values';
import type { Additions, Side } from '../../connection/feature';
import { CALL_DATA, DATA, mapData } from './protocol';

export function dataGuest({ call, events }: Side): Additions {
  // One stub for each path, so that an unchanged callback is the same to a framework.
  const stubs = new Map<string, Handler>();
  let data: unknown;
  let welcomeRevision = 0;

  const announce = (): void => events.emit('data', data);

  function stubFor(path: string): Handler {
    if (!stubs.has(path)) stubs.set(path, (...args) => call(CALL_DATA, [path, ...args]));
    return stubs.get(path) as Handler;
  }

  function take(marked: unknown, mark?: string): void {
    data = mark
      ? mapData(marked, (item) => (isString(item) && item.startsWith(mark) ? stubFor(item.slice(mark.length)) : item))
      : marked;
  }

  events.on('connect', announce);
  return {
    data: () => data,
    onWelcome(welcome) {
      welcomeRevision = welcome.revision ?? 0;
      take(welcome.data, welcome.mark);
    },
    methods: {
      [DATA](marked: unknown, revision: number, mark?: string) {
        // One that waited in the host's queue for this connection is no newer than its welcome.
        if (revision <= welcomeRevision) return;
        take(marked, mark);
        announce();
      },
    },
  };
}
