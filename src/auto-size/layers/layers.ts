import { noop } from '../../base/promises';
import { overrideStyle } from '../../dom/override';
import type { Reveal } from '../../dom/reveal';
import { createFitTracker } from '../ceiling';
import type { Trees } from '../trees';
import { findLayers, isMoving, type Layer } from './find';
import { createHold, type Hold } from './hold';
import { hushResizes, nudgePoppers } from './hush';
import { quietNativeFocus } from './native-focus';
import { promiseRoom } from './promise-of-room';
import { quietFocus } from './quiet-focus';
import { isParked, needsProbe, roomFor, type Situation } from './room-rules';
import { survey, type History } from './survey';
import { createView, type View } from './view';

// Milliseconds that room outlasts its layer: one menu often leads to another, or to a dialog.
const LINGER = 150;

/** One layer, for as long as it is open. */
interface OpenLayer {
  history: History;
  hold: Hold;
  view: View;
  isParked?: boolean;
}

export interface Room {
  /** The least height of the frame. 0 if no layer asks for any. */
  height: number;
  /** A layer needs the frame to change by a pixel, to see what follows. */
  needsProbe: boolean;
  /** Some layer is coming in or going out. Nothing tells of that from inside a shadow root. */
  isMoving: boolean;
  /** Time alone will change this answer. */
  isUndecided: boolean;
  /** The elements that hold layers, which are no part of the content's own layout. */
  boxes: Element[];
}

export interface Layers {
  /** Finds and places the layers, then calls `measure` with their room. Meanwhile all sizes read true. */
  during(measure: (room: Room) => void): void;
  stop(): void;
}

export interface LayersOptions {
  trees: Trees;
  /** False while the frame is known to be as tall as its host allows. */
  canGrow(): boolean;
  onChange(): void;
  reveal: Reveal;
}

export function createLayers({ trees, canGrow, onChange, reveal }: LayersOptions): Layers {
  const open = new Map<Element, OpenLayer>();
  const fitOf = createFitTracker();
  let room = 0;
  let unstretchRoot = noop;
  let closedAt = Infinity;

  const promise = promiseRoom(canGrow, () => {
    if (open.size) nudgePoppers();
    onChange();
  });
  const isMenu = (layer: Layer): boolean => layer.isAnchored && !open.get(layer.element)?.isParked;
  const hush = hushResizes(() => {
    promise.end();
    onChange();
    // A menu may have opened since the last measurement.
    return findLayers(trees.all()).some(isMenu);
  });

  const restoreFocus = quietFocus((element) => open.has(element));
  const restoreNativeFocus = quietNativeFocus();

  function forget(element: Element): void {
    open.get(element)?.hold.release();
    open.get(element)?.view.release();
    open.delete(element);
  }

  /** Gives the layers that count, each with its situation. */
  function surveyAll(layers: Layer[], believed: number): [Layer, OpenLayer, Situation][] {
    for (const element of open.keys()) if (!layers.some((layer) => layer.element === element)) forget(element);
    return layers.flatMap((layer) => {
      const known: OpenLayer = open.get(layer.element) ?? {
        history: { squeezed: new Map() },
        hold: createHold(),
        view: createView(promise.truthfully),
      };
      open.set(layer.element, known);
      if (layer.isAnchored) known.hold.keepInPlace(layer, believed, promise.opener());
      const situation = survey(layer, known.history);
      known.isParked = known.isParked ? situation.now.top >= innerHeight - 1 : isParked(situation);
      return known.isParked ? [] : [[layer, known, situation]];
    });
  }

  function findRoom(believed: number): Room {
    const layers = findLayers(trees.all());
    const surveyed = surveyAll(layers, believed);
    const situations = surveyed.map(([, , situation]) => situation);
    const now = performance.now();
    if (surveyed.length || !room) closedAt = Infinity;
    else closedAt = Math.min(closedAt, now);
    // Room only grows while anything is open, so nothing flickers.
    room = Math.max(now - closedAt < LINGER ? room : 0, ...situations.map(roomFor));
    if (!layers.some(isMenu)) hush.release();

    const fit = fitOf(room);
    for (const [layer, { hold, view }, situation] of fit === 'growing' ? [] : surveyed) {
      if (layer.isAnchored) hold.keepInFrame(layer, situation.now, promise.opener());
      view.update(layer, promise.wasPressed() ? reveal : undefined);
    }
    return {
      height: room,
      needsProbe: fit === 'fits' && situations.some(needsProbe),
      isUndecided: fit === 'growing' || (!!room && !surveyed.length),
      isMoving: layers.some(isMoving),
      boxes: layers.map(({ box }) => box),
    };
  }

  return {
    during(measure) {
      unstretchRoot();
      promise.truthfully((believed) => measure(findRoom(believed)));
      // view.ts takes the visible part of the root for that of the frame.
      if (open.size) unstretchRoot = overrideStyle(document.documentElement, { minHeight: '100vh' });
    },
    stop() {
      unstretchRoot();
      restoreFocus();
      restoreNativeFocus();
      promise.stop();
      hush.stop();
      [...open.keys()].forEach(forget);
    },
  };
}
