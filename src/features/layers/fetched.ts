/*
 * Stands in for the layers until their code is there. It is fetched when a layer becomes likely: the visitor comes, the
 * page has a control that opens one, or something floats. A layer that comes first is made whole when the code arrives.
 */
import { report, RpcError } from '../../base/errors';
import { listen } from '../../base/signals';
import { floats, LAYERS, locate, OPENERS } from '../../dom/floating';
import { childrenOf } from '../../dom/tree';
import { NO_ROOM, type Room } from '../size/room';
import { noChanges, type Changes } from '../size/triggers';
import type { Layers, StartLayers } from './layers';

const VISITOR_EVENTS = ['pointerover', 'pointerdown', 'keydown', 'focusin'];
// Milliseconds for which the frame holds still under a new layer, which a resize might close.
const LONGEST_HOLD = 3000;
// Elements read: of the whole page, and around the changes of one measurement.
const MOST_OF_PAGE = 20_000;
const MOST_OF_CHANGES = 1000;

// A library's container for notices is there all along, and empty.
const hasContent = (box: Element): boolean => !!(box.textContent?.trim() || box.querySelector('slot,img'));

/** Calls `visit` for each rendered element at or below `roots`, and says whether it is a floating box that shows. */
function scan(roots: Element[], most: number, visit: (element: Element, isAfloat: boolean) => void): void {
  const queue = new Set(roots as HTMLElement[]);
  for (const element of queue) {
    if (!element.isConnected || getComputedStyle(element).display === 'none') continue;
    const isAfloat =
      floats(element) && hasContent(element) && !!locate(element, element, element.getBoundingClientRect());
    visit(element, isAfloat);
    for (const child of childrenOf(element)) if (queue.size < most) queue.add(child as HTMLElement);
  }
}

export function fetchedLayers(load: () => Promise<StartLayers>): StartLayers {
  let startLayers: StartLayers | undefined;

  return (page, options) => {
    if (startLayers) return startLayers(page, options);
    const { triggers, onChange, signal } = page;
    const shown = new WeakSet<Element>();
    /** While the code is on its way: the changes that it has yet to hear of. */
    let missed: Changes | undefined;
    let layers: Layers | undefined;
    let hasReadPage = false;
    let hasFailed = false;
    let heldSince: number | undefined;

    function takeChanges(): Changes {
      const changes = triggers.takeChanges();
      for (const kind of ['added', 'changed', 'touched'] as const)
        missed?.[kind].forEach((one) => changes[kind].add(one));
      missed = undefined;
      return changes;
    }

    function start(code: StartLayers): void {
      startLayers = code;
      if (signal.aborted) return;
      layers = code(
        { ...page, triggers: { ...triggers, takeChanges } },
        { ...options, wasShown: hasReadPage ? (box) => shown.has(box) : undefined },
      );
      onChange();
    }

    function fail(error: unknown): void {
      [hasFailed, missed] = [true, undefined];
      report(new RpcError('LOAD_FAILED', `Cannot load the code for menus and dialogs, which may be cut off: ${error}`));
      onChange();
    }

    function fetch(): void {
      if (missed || layers || hasFailed) return;
      missed = noChanges();
      load().then(start, fail);
    }

    function noteElement(element: Element, isAfloat: boolean): void {
      if (isAfloat && !hasReadPage) shown.add(element);
      const isNew = isAfloat && !shown.has(element);
      if (isNew) heldSince ??= performance.now();
      if (isNew || element.matches(OPENERS) || (isAfloat && element.matches(LAYERS))) fetch();
    }

    function findRoom(): Room {
      const changes = triggers.takeChanges();
      const { added, changed, touched } = changes;
      if (hasFailed) return NO_ROOM;
      if (hasReadPage) scan([...added, ...changed, ...touched], MOST_OF_CHANGES, noteElement);
      else scan([document.body], MOST_OF_PAGE, noteElement);
      for (const kind of ['added', 'changed', 'touched'] as const)
        changes[kind].forEach((one) => hasReadPage && missed?.[kind].add(one));
      hasReadPage = true;
      const holdsStill = performance.now() - (heldSince ?? -Infinity) < LONGEST_HOLD;
      return { ...NO_ROOM, holdsStill, isUndecided: holdsStill };
    }

    for (const type of VISITOR_EVENTS) listen(window, type, fetch, signal, true);
    return {
      withRoom: (measure) =>
        layers ? layers.withRoom(measure) : options.viewport.withRealViewport(() => measure(findRoom())),
      hasOpen: () => !!layers?.hasOpen(),
      isKnown: (element) => layers?.isKnown(element) ?? shown.has(element),
      isUnseen: (box) => layers?.isUnseen(box) ?? !shown.has(box),
      isCovering: () => !!layers?.isCovering(),
      isAwaited: () => !layers && !!missed,
      onOverrideExpired: () => layers?.onOverrideExpired(),
    };
  };
}
