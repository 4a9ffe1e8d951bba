import { noop } from '../../base/promises';
import { stopAll } from '../../base/signals';
import { overrideStyle } from '../../dom/override';
import { focusedElement } from '../../dom/tree';
import type { Overlap } from '../overlap/guest';
import type { Reveal } from '../scroll/protocol';
import type { Input } from '../size/input';
import { NO_ROOM, type Room } from '../size/room';
import { createFitTracker } from '../size/scrollbar';
import type { Triggers } from '../size/triggers';
import { createAnchorShift, type AnchorShift } from './anchor-shift';
import { createViewKeeper, type ViewKeeper } from './bring-into-view';
import { backdropOf, isMoving } from './find';
import { measureLayer, type History } from './measure-layer';
import { trackLayers, type OpenLayer } from './open-layers';
import { dispatchViewportEvents, type ResizeDeferrer } from './quirks/deferred-resize';
import { preventDialogFocusScroll } from './quirks/dialog-focus';
import { preventFocusScroll } from './quirks/focus-without-scroll';
import { roomForPicker } from './quirks/select-picker';
import { overrideViewportOnPress } from './quirks/viewport-override';
import { isBelowViewport, needsProbe, roomFor, type LayerMeasurement } from './room-rules';

// Milliseconds that room outlasts its layer: one menu often leads to another, or to a dialog.
const LINGER = 150;
// Milliseconds after a menu opens in which a resize is taken to come with it, as one for a field's error does.
const OPENING = 1000;
// Milliseconds that a dialog may take to open on a busy device, and between the resizes that it hears meanwhile.
const SLOWEST_DIALOG = 4000;
const REPEAT_INTERVAL = 500;
// A layer that is still cut after this many resizes is following the viewport.
const MOST_GROWTHS = 6;

/** What we do to one layer, for as long as it is open. */
interface LayerState {
  history: History;
  anchorShift: AnchorShift;
  viewKeeper: ViewKeeper;
  isBelowViewport?: boolean;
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
  resizeDeferrer: ResizeDeferrer;
  overlap: Overlap;
  /** False while the frame is known to be as tall as its host allows. */
  canGrow(): boolean;
  onChange(): void;
  reveal: Reveal;
}

export function createLayers({
  triggers,
  input,
  resizeDeferrer,
  overlap,
  canGrow,
  onChange,
  reveal,
}: LayersOptions): Layers {
  const tracker = trackLayers(triggers.trees.all, triggers.takeChanges, input);
  const states = new Map<OpenLayer, LayerState>();
  const fitOf = createFitTracker();
  let room = 0;
  let backdrop: string | undefined;
  let unstretchRoot = noop;
  let closedAt = Infinity;
  let repeatTimer: ReturnType<typeof setTimeout> | undefined;

  const viewportOverride = overrideViewportOnPress(
    () => canGrow() && !overlap.isCovering(),
    input.isPointerDown,
    () => {
      if (states.size) dispatchViewportEvents();
      onChange();
    },
  );
  const isMenu = (open: OpenLayer): boolean =>
    open.layer.isAnchored && open.isTransient && !states.get(open)?.isBelowViewport;
  const isKnown = (element: Element): boolean =>
    [...states.keys()].some(({ layer }) => layer.element === element || layer.box === element);
  const stops = [
    preventFocusScroll(isKnown, tracker.isUnseen),
    preventDialogFocusScroll(),
    viewportOverride.stop,
    resizeDeferrer.pause,
    () => unstretchRoot(),
  ];

  resizeDeferrer.start(() => {
    viewportOverride.end();
    onChange();
    // A menu may have opened since the last measurement.
    const layers = tracker.update();
    repeatResize(layers);
    return layers.some((open) => isMenu(open) && (room || performance.now() - open.openedAt < OPENING));
  });

  /**
   * PhotoSwipe lays itself out by script, and listens for a resize only once it has finished opening. Nothing tells us
   * when that is, so the event is repeated while a dialog is new and the visitor has not pressed it.
   */
  function repeatResize(layers: OpenLayer[]): void {
    const mayBeOpening = ({ layer, leftAt, openedAt }: OpenLayer): boolean =>
      !layer.isAnchored && !layer.isNotice && !leftAt && performance.now() - openedAt < SLOWEST_DIALOG;
    if (!layers.some(mayBeOpening)) return;
    clearTimeout(repeatTimer);
    repeatTimer = setTimeout(() => {
      const open = [...states.keys()];
      if (!open.some(isMenu)) dispatchEvent(new Event('resize'));
      repeatResize(open);
    }, REPEAT_INTERVAL);
  }

  function release(state: LayerState): void {
    state.anchorShift.release();
    state.viewKeeper.release();
    state.history = { overflowing: new Map() };
  }

  function follow(layers: OpenLayer[]): void {
    for (const [open, state] of states) if (!layers.includes(open) && states.delete(open)) release(state);
    for (const open of layers.filter((one) => !states.has(one))) {
      const viewKeeper = createViewKeeper(open, overlap, viewportOverride.withRealViewport, onChange);
      states.set(open, {
        history: { overflowing: new Map() },
        anchorShift: createAnchorShift(),
        viewKeeper,
        cutIn: new Set(),
      });
    }
  }

  const anchorOf = (open: OpenLayer): Element | undefined => open.anchor ?? input.controls()[0];

  /** Gives the layers that count, each with its situation. */
  function measureAll(reportedHeight: number): [OpenLayer, LayerState, LayerMeasurement][] {
    return [...states].flatMap(([open, state]) => {
      const { layer } = open;
      if (layer.isAnchored) state.anchorShift.keepInPlace(layer, reportedHeight, anchorOf(open));
      const measurement = measureLayer(layer, state.history);
      state.isBelowViewport = state.isBelowViewport
        ? measurement.now.top >= innerHeight - 1
        : isBelowViewport(measurement);
      return state.isBelowViewport ? [] : [[open, state, measurement]];
    });
  }

  function wantedBy([{ layer }, state, measurement]: [OpenLayer, LayerState, LayerMeasurement]): number {
    // react-select scrolls its menu into view, in a page that has no scrollbar to come back by.
    const scrolled = layer.fixed || !scrollY || !canGrow() ? 0 : Math.ceil(measurement.now.bottom + scrollY);
    const wanted = Math.max(roomFor(measurement), scrolled);
    if (state.height !== layer.element.scrollHeight) state.cutIn.clear();
    state.height = layer.element.scrollHeight;
    if (wanted) state.cutIn.add(innerHeight);
    return state.cutIn.size > MOST_GROWTHS ? 0 : wanted;
  }

  function findRoom(reportedHeight: number): Room {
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
    if (input.isPointerDown()) return { ...common, height: room, backdrop, isPointerDown: true };

    const dialogs = overlap.isOn() ? transient.filter((layer) => !layer.isAnchored && !layer.isNotice) : [];
    const newBackdrop = dialogs.map(backdropOf).find(Boolean);
    const measured = newBackdrop || overlap.isCovering() ? [] : measureAll(reportedHeight);
    const picker = roomForPicker(focusedElement()?.closest('select'));
    if (newBackdrop || measured.length || picker || !(room || backdrop)) closedAt = Infinity;
    else closedAt = Math.min(closedAt, now);
    const lingers = now - closedAt < LINGER;
    backdrop = newBackdrop ?? (lingers && !measured.length ? backdrop : undefined);
    // Room only grows while anything is open, so nothing flickers.
    room = backdrop ? 0 : Math.max(lingers ? room : 0, picker, ...measured.map(wantedBy));
    // On the whole screen, a dialog's own layout is right.
    if (backdrop) states.forEach(release);
    if (!layers.some(isMenu)) resizeDeferrer.release();

    const fit = fitOf(room);
    for (const [open, { anchorShift, viewKeeper }, measurement] of fit === 'growing' ? [] : measured) {
      if (open.layer.isAnchored) anchorShift.keepInFrame(open.layer, measurement.now, anchorOf(open));
      viewKeeper.update(input.wasPressed() ? reveal : undefined);
    }
    const mayHaveStayed = layers.some((open) => isMenu(open) && open.leftAt);
    return {
      ...common,
      height: room,
      backdrop,
      reach: Math.max(
        0,
        ...measured.map(([{ layer }]) => (layer.fixed ? 0 : layer.box.getBoundingClientRect().bottom + scrollY)),
      ),
      needsProbe: fit === 'fits' && measured.some(([, , measurement]) => needsProbe(measurement)),
      isUndecided: fit === 'growing' || closedAt < Infinity || mayHaveStayed,
    };
  }

  return {
    during(measure) {
      unstretchRoot();
      viewportOverride.withRealViewport((reportedHeight) => measure(findRoom(reportedHeight)));
      // bring-into-view.ts takes the visible part of the root for that of the frame.
      if (states.size && !overlap.isCovering())
        unstretchRoot = overrideStyle(document.documentElement, { minHeight: '100vh' });
    },
    notePress: tracker.notePress,
    hasOpen: () => [...states.keys()].some(({ layer, isTransient }) => isTransient && !layer.isNotice),
    stop() {
      clearTimeout(repeatTimer);
      stopAll(stops);
      follow([]);
    },
  };
}
