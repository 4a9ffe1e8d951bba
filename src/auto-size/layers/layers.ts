import { stopAll } from '../../base/listen';
import { noop } from '../../base/promises';
import { focusedElement } from '../../dom/focus';
import { overrideStyle } from '../../dom/override';
import type { Reveal } from '../../dom/reveal';
import { createFitTracker } from '../ceiling';
import type { Overlap } from '../overlap/overlap';
import { NO_ROOM, type Room } from '../room';
import type { Triggers } from '../triggers';
import { backdropOf, isMoving } from './find';
import { createHold, type Hold } from './hold';
import { nudgePoppers, type Hush } from './hush';
import type { Input } from './input';
import { quietNativeFocus } from './native-focus';
import { trackLayers, type OpenLayer } from './open-layers';
import { promiseRoom } from './promise-of-room';
import { quietFocus } from './quiet-focus';
import { isParked, needsProbe, roomFor, type Situation } from './room-rules';
import { roomForPicker } from './select-picker';
import { survey, type History } from './survey';
import { createView, type View } from './view';

// Milliseconds that room outlasts its layer: one menu often leads to another, or to a dialog.
const LINGER = 150;
// Milliseconds after a menu opens in which a resize is taken to come with it, as one for a field's error does.
const OPENING = 1000;
// A layer that is still cut after this many resizes is following the viewport.
const MOST_GROWTHS = 6;

/** What we do to one layer, for as long as it is open. */
interface Handling {
  history: History;
  hold: Hold;
  view: View;
  isParked?: boolean;
  /** The viewports in which it wanted more room, since its own height last changed. */
  cutIn: Set<number>;
  height?: number;
}

export interface Layers {
  /** Finds and places the layers, then calls `measure` with their room. Meanwhile all sizes read true. */
  during(measure: (room: Room) => void): void;
  notePress(path: EventTarget[]): void;
  /** Whether one is open that Escape would close. */
  hasOpen(): boolean;
  stop(): void;
}

export interface LayersOptions {
  triggers: Triggers;
  input: Input;
  hush: Hush;
  overlap: Overlap;
  /** False while the frame is known to be as tall as its host allows. */
  canGrow(): boolean;
  onChange(): void;
  reveal: Reveal;
}

export function createLayers({ triggers, input, hush, overlap, canGrow, onChange, reveal }: LayersOptions): Layers {
  const tracker = trackLayers(triggers.trees.all, triggers.takeChanges, input);
  const handled = new Map<OpenLayer, Handling>();
  const fitOf = createFitTracker();
  let room = 0;
  let backdrop: string | undefined;
  let unstretchRoot = noop;
  let closedAt = Infinity;
  let repeatTimer: ReturnType<typeof setTimeout> | undefined;

  const promise = promiseRoom(
    () => canGrow() && !overlap.isCovering(),
    input.isHeld,
    () => {
      if (handled.size) nudgePoppers();
      onChange();
    },
  );
  const isMenu = (open: OpenLayer): boolean =>
    open.layer.isAnchored && open.isTransient && !handled.get(open)?.isParked;
  const isKnown = (element: Element): boolean =>
    [...handled.keys()].some(({ layer }) => layer.element === element || layer.box === element);
  const stops = [
    quietFocus(isKnown, tracker.isUnseen),
    quietNativeFocus(),
    promise.stop,
    hush.pause,
    () => unstretchRoot(),
  ];

  hush.start(() => {
    promise.end();
    onChange();
    // A menu may have opened since the last measurement.
    const layers = tracker.update();
    if (layers.some((open) => !open.layer.isAnchored && performance.now() - open.openedAt < OPENING)) repeatResize();
    return layers.some((open) => isMenu(open) && (room || performance.now() - open.openedAt < OPENING));
  });

  /** PhotoSwipe lays itself out by script, and listens for a resize only once it has finished opening. */
  function repeatResize(): void {
    clearTimeout(repeatTimer);
    repeatTimer = setTimeout(() => [...handled.keys()].some(isMenu) || dispatchEvent(new Event('resize')), OPENING / 2);
  }

  function release(handling: Handling): void {
    handling.hold.release();
    handling.view.release();
    handling.history = { squeezed: new Map() };
  }

  function follow(layers: OpenLayer[]): void {
    for (const [open, handling] of handled) if (!layers.includes(open) && handled.delete(open)) release(handling);
    for (const open of layers.filter((one) => !handled.has(one))) {
      const view = createView(open, overlap, promise.truthfully, onChange);
      handled.set(open, { history: { squeezed: new Map() }, hold: createHold(), view, cutIn: new Set() });
    }
  }

  const anchorOf = (open: OpenLayer): Element | undefined => open.anchor ?? input.controls()[0];

  /** Gives the layers that count, each with its situation. */
  function surveyAll(believed: number): [OpenLayer, Handling, Situation][] {
    return [...handled].flatMap(([open, handling]) => {
      const { layer } = open;
      if (layer.isAnchored) handling.hold.keepInPlace(layer, believed, anchorOf(open));
      const situation = survey(layer, handling.history);
      handling.isParked = handling.isParked ? situation.now.top >= innerHeight - 1 : isParked(situation);
      return handling.isParked ? [] : [[open, handling, situation]];
    });
  }

  function wantedBy([{ layer }, handling, situation]: [OpenLayer, Handling, Situation]): number {
    // react-select scrolls its menu into view, in a page that has no scrollbar to come back by.
    const scrolled = layer.fixed || !scrollY || !canGrow() ? 0 : Math.ceil(situation.now.bottom + scrollY);
    const wanted = Math.max(roomFor(situation), scrolled);
    if (handling.height !== layer.element.scrollHeight) handling.cutIn.clear();
    handling.height = layer.element.scrollHeight;
    if (wanted) handling.cutIn.add(innerHeight);
    return handling.cutIn.size > MOST_GROWTHS ? 0 : wanted;
  }

  function findRoom(believed: number): Room {
    const layers = tracker.update();
    const now = performance.now();
    const transient = layers.filter((open) => open.isTransient).map(({ layer }) => layer);
    const common = {
      ...NO_ROOM,
      isMoving: layers.some(({ layer }) => isMoving(layer)),
      boxes: layers.map(({ layer }) => layer.box),
      transient,
    };
    follow(layers);
    if (input.isHeld()) return { ...common, height: room, backdrop, isOnHold: true };

    const dialogs = overlap.isOn() ? transient.filter((layer) => !layer.isAnchored && !layer.isNotice) : [];
    const newBackdrop = dialogs.map(backdropOf).find(Boolean);
    const surveyed = newBackdrop || overlap.isCovering() ? [] : surveyAll(believed);
    const picker = roomForPicker(focusedElement()?.closest('select'));
    if (newBackdrop || surveyed.length || picker || !(room || backdrop)) closedAt = Infinity;
    else closedAt = Math.min(closedAt, now);
    const lingers = now - closedAt < LINGER;
    backdrop = newBackdrop ?? (lingers && !surveyed.length ? backdrop : undefined);
    // Room only grows while anything is open, so nothing flickers.
    room = backdrop ? 0 : Math.max(lingers ? room : 0, picker, ...surveyed.map(wantedBy));
    // On the whole screen, a dialog's own layout is right.
    if (backdrop) handled.forEach(release);
    if (!layers.some(isMenu)) hush.release();

    const fit = fitOf(room);
    for (const [open, { hold, view }, situation] of fit === 'growing' ? [] : surveyed) {
      if (open.layer.isAnchored) hold.keepInFrame(open.layer, situation.now, anchorOf(open));
      view.update(input.wasPressed() ? reveal : undefined);
    }
    const mayHaveStayed = layers.some((open) => isMenu(open) && open.leftAt);
    return {
      ...common,
      height: room,
      backdrop,
      reach: Math.max(
        0,
        ...surveyed.map(([{ layer }, , situation]) => (layer.fixed ? 0 : situation.now.bottom + scrollY)),
      ),
      needsProbe: fit === 'fits' && surveyed.some(([, , situation]) => needsProbe(situation)),
      isUndecided: fit === 'growing' || closedAt < Infinity || mayHaveStayed,
    };
  }

  return {
    during(measure) {
      unstretchRoot();
      promise.truthfully((believed) => measure(findRoom(believed)));
      // view.ts takes the visible part of the root for that of the frame.
      if (handled.size && !overlap.isCovering())
        unstretchRoot = overrideStyle(document.documentElement, { minHeight: '100vh' });
    },
    notePress: tracker.notePress,
    hasOpen: () => [...handled.keys()].some(({ layer, isTransient }) => isTransient && !layer.isNotice),
    stop() {
      clearTimeout(repeatTimer);
      stopAll(stops);
      follow([]);
    },
  };
}
