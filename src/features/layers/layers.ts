/*
 * At each measurement:
 *
 * 1. open-layers.ts finds the dialogs, menus and notices that are open.
 * 2. measure-layer.ts reads each, and room-rules.ts says how tall a frame it needs. That room only grows until they
 *    close, and never during a press. A stage, if there is one, gives it in place of the frame.
 * 3. Once the room is there, bring-into-view.ts puts each in the part of the frame that the visitor sees.
 *
 * Libraries do not expect a viewport that follows their menus. quirks/ shields them from that.
 */
import { onAbort, restartable } from '../../base/signals';
import { overrideStyles } from '../../dom/layout';
import { focusedElement } from '../../dom/tree';
import type { Reveal } from '../scroll/guest';
import { NO_ROOM, type Room, type SizedPage, type WithRoom } from '../size/room';
import { createFitTracker } from '../size/scrollbar';
import { createAnchorShift, type AnchorShift } from './anchor-shift';
import { createViewKeeper, type ViewKeeper } from './bring-into-view';
import { backdropOf, isClipped, isMoving } from './find';
import { measureLayer, roomForPicker, type History } from './measure-layer';
import { trackLayers, type OpenLayer } from './open-layers';
import { dispatchViewportEvents, type ResizeDeferrer } from './quirks/deferred-resize';
import { applyQuirks, isOpening } from './quirks/index';
import type { LayerFacts } from './quirks/opening';
import { startStuckAnimations } from './quirks/stuck-animations';
import type { ViewportOverride } from './quirks/viewport-override';
import { isBelowViewport, needsProbe, roomFor, type LayerMeasurement } from './room-rules';
import type { Needs, Stage } from './stage';

// Milliseconds that room outlasts its layer: one menu often leads to another, or to a dialog.
const LINGER = 150;
// A layer that is still cut after this many resizes is following the viewport.
const MOST_GROWTHS = 6;

/** What we do to one layer, for as long as it is open. */
interface LayerState {
  history: History;
  anchorShift: AnchorShift;
  viewKeeper: ViewKeeper;
  isBelowViewport?: boolean;
  isClipped?: boolean;
  /** It has finished opening. */
  hasRested?: boolean;
  /** The viewports in which it wanted more room, since its own height last changed. */
  cutIn: Set<number>;
  height?: number;
}

type Measured = [OpenLayer, LayerState, LayerMeasurement];

export interface Layers extends LayerFacts {
  withRoom: WithRoom;
  hasOpen(): boolean;
}

export interface LayersOptions {
  resizeDeferrer: ResizeDeferrer;
  viewport: ViewportOverride;
  reveal: Reveal;
  movesOnResize(): boolean;
  stage?: Stage;
  /** For code that came late: whether a floating box was there with the page. */
  wasShown?: (box: Element) => boolean;
}

export type StartLayers = (page: SizedPage, options: LayersOptions) => Layers;

export function createLayers(
  page: SizedPage,
  { resizeDeferrer, viewport, reveal, movesOnResize, stage, wasShown }: LayersOptions,
): Layers {
  const { triggers, input, canGrow, onChange, signal } = page;
  const tracker = trackLayers(triggers, input, wasShown);
  const states = new Map<OpenLayer, LayerState>();
  const fitOf = createFitTracker();
  const stretching = restartable(signal);
  let room = 0;
  let backdrop: string | undefined;
  let closedAt = Infinity;

  const isCovering = (): boolean => !!stage?.isCovering();
  const isMenu = (open: OpenLayer): boolean =>
    open.layer.isAnchored && open.isTransient && !states.get(open)?.isBelowViewport && !states.get(open)?.isClipped;
  const { withRealViewport } = viewport;
  applyQuirks(page, {
    resizeDeferrer,
    viewport,
    reveal,
    tracker,
    isMenu,
    known: () => [...states.keys()],
    hasRoom: () => room > 0,
  });

  function release(state: LayerState): void {
    state.anchorShift.release();
    state.viewKeeper.release();
    state.history = { overflowing: new Map() };
  }

  function follow(layers: OpenLayer[]): void {
    for (const [open, state] of states) if (!layers.includes(open) && states.delete(open)) release(state);
    for (const open of layers.filter((one) => !states.has(one))) {
      const viewKeeper = createViewKeeper(open, stage, withRealViewport, onChange);
      states.set(open, {
        history: { overflowing: new Map() },
        anchorShift: createAnchorShift(),
        viewKeeper,
        cutIn: new Set(),
      });
    }
  }

  const anchorOf = (open: OpenLayer): Element | undefined => open.anchor ?? input.controls()[0];

  /** Gives the layers that count, each with its measurement. */
  function measureAll(reportedHeight: number): Measured[] {
    return [...states].flatMap(([open, state]) => {
      const { layer } = open;
      if (layer.isAnchored) state.anchorShift.keepInPlace(layer, reportedHeight, anchorOf(open));
      const measurement = measureLayer(layer, state.history);
      state.isBelowViewport = state.isBelowViewport
        ? measurement.now.top >= innerHeight - 1
        : isBelowViewport(measurement);
      state.isClipped = isClipped(layer);
      return state.isBelowViewport || state.isClipped ? [] : [[open, state, measurement]];
    });
  }

  function wantedBy([{ layer }, state, measurement]: Measured): number {
    // react-select scrolls its menu into view, in a page that has no scrollbar to come back by.
    const scrolled = layer.fixed || !scrollY || !canGrow() ? 0 : Math.ceil(measurement.now.bottom + scrollY);
    const wanted = Math.max(roomFor(measurement), scrolled);
    if (state.height !== layer.element.scrollHeight) state.cutIn.clear();
    state.height = layer.element.scrollHeight;
    if (wanted) state.cutIn.add(innerHeight);
    return state.cutIn.size > MOST_GROWTHS ? 0 : wanted;
  }

  function findNeeds(reportedHeight: number): Needs {
    const layers = tracker.update();
    const now = performance.now();
    const transient = layers.filter((open) => open.isTransient).map(({ layer }) => layer);
    const common = {
      ...NO_ROOM,
      isMoving: layers.some(({ layer }) => isMoving(layer)),
      boxes: layers.map(({ layer }) => layer.box),
      passing: transient.flatMap(({ box, fixed }) => (fixed ? [] : box)),
      transient,
    };
    follow(layers);
    if (input.isPointerDown())
      return {
        ...common,
        height: room,
        backdrop,
        isPointerDown: true,
        holdsStill: !!transient.length || movesOnResize(),
      };

    const dialogs = stage?.isOn() ? transient.filter((layer) => !layer.isAnchored && !layer.isNotice) : [];
    const newBackdrop = dialogs.map(backdropOf).find(Boolean);
    const measured = newBackdrop || isCovering() ? [] : measureAll(reportedHeight);
    const picker = roomForPicker(focusedElement()?.closest('select'));
    if (newBackdrop || measured.length || picker || !(room || backdrop)) closedAt = Infinity;
    else closedAt = Math.min(closedAt, now);
    const lingers = now - closedAt < LINGER;
    backdrop = newBackdrop ?? (lingers && !measured.length ? backdrop : undefined);
    // Room only grows while anything is open, so nothing flickers.
    room = backdrop ? 0 : Math.max(lingers ? room : 0, picker, ...measured.map(wantedBy));
    // On the whole screen, a dialog's own layout is right.
    if (backdrop) states.forEach(release);
    // A list that is always there looks like a menu, but nobody has asked for it.
    if (!layers.some((open) => isMenu(open) && (open.isAsked || isOpening(open)))) resizeDeferrer.release();

    const fit = fitOf(room);
    for (const [open, { anchorShift, viewKeeper }, measurement] of fit === 'growing' ? [] : measured) {
      if (open.layer.isAnchored) anchorShift.keepInFrame(open.layer, measurement.now, anchorOf(open));
      viewKeeper.update(input.wasPressed() ? reveal : undefined);
    }
    const mayHaveStayed = layers.some((open) => isMenu(open) && (open.leftAt || (!open.isAsked && isOpening(open))));
    // A page may shrink as its dialog starts to leave, and would then cut it.
    const isLeaving =
      !backdrop &&
      measured.some(([{ layer }, state]) => !layer.isAnchored && !layer.isNotice && state.hasRested && isMoving(layer));
    for (const [{ layer }, state] of measured) state.hasRested ||= !isMoving(layer);
    return {
      ...common,
      holdsStill: isLeaving && room <= innerHeight,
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

  function findRoom(reportedHeight: number): Room {
    const needs = findNeeds(reportedHeight);
    if (needs.backdrop || isCovering()) stage?.update(needs);
    return { ...needs, isCovering: isCovering(), isFoundElsewhere: (height) => !!stage?.update(needs, height) };
  }

  onAbort(signal, () => follow([]));
  return {
    withRoom(measure) {
      const stretched = stretching();
      if (stage?.screen()) startStuckAnimations();
      withRealViewport((reportedHeight) => measure(findRoom(reportedHeight)));
      // bring-into-view.ts takes the visible part of the root for that of the frame.
      if (states.size && !isCovering()) overrideStyles(stretched, [document.documentElement, { minHeight: '100vh' }]);
    },
    isKnown: (element) => [...states.keys()].some(({ layer }) => layer.element === element || layer.box === element),
    isUnseen: tracker.isUnseen,
    isCovering,
    isAwaited: () => false,
    onOverrideExpired() {
      if (states.size) dispatchViewportEvents();
      onChange();
    },
    hasOpen: () => [...states.keys()].some(({ layer, isTransient }) => isTransient && !layer.isNotice),
  };
}
