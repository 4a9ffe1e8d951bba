import { report, RpcError } from '../../base/errors';
import { defer, markHandled, NativePromise, noop } from '../../base/promises';
import { listen, restartable } from '../../base/signals';
import { USES_LAZY, USES_OVERLAYS, USES_REPORTS } from '../../base/uses';
import { isRecord } from '../../base/values';
import { version } from '../../base/version';
import type { Owner } from '../../connection/feature';
import { reloadFrame } from '../../connection/frame-page';
import { partsOf } from '../../connection/rpc';
import type { RpcInstance } from '../../connection/types';
import { sessionOf } from '../../core/peer';
import { watchSize, whenNear } from '../../dom/layout';
import { tellOfReset } from '../../features/reset/host';
import { topicsOf } from '../definition';
import { isPlaceholder, showFailureNote } from '../failure-note';
import { ALWAYS_SHOWN, reservedBy, roomIn } from '../fallback';
import { guardFocus } from '../guard-focus';
import { hasChanged } from '../options/store';
import type { WidgetReport } from '../typed-sdk';
import { MOST_REMOUNTS, type RemountCount } from './copies';
import { followPhases, type Phases } from './phases';
import { place, type Placement } from './placement';
import { remoteFor } from './remote';
import { spareFrames } from './site-frame';
import type { Connect, Widget } from './widget';

/**
 * A mounted widget is always in one of these states:
 *
 *   dormant   Lazy, with no frame yet.                            near the viewport → loading
 *   loading   Waiting for the guest.                              connect → sizing; error → failed
 *   sizing    Connected, and waiting for its first height.        height, or none to come → shown
 *   shown     In place of the fallback.                           error → lapsed
 *   lapsed    On show, but the guest has left for another page.   connect → shown
 *   failed    The fallback shows. The guest may yet turn up.      connect → sizing
 *   withheld  A script took the frame, which we leave to it.     it is given back → loading or sizing
 *   ended     Final: unmounted, refused, or removed too often.
 *
 * Where there is a frame, one that is taken leads to `withheld`. One that is lost leads to `loading` with a new frame,
 * or after too many remounts to `ended`.
 */
type State = 'dormant' | 'loading' | 'sizing' | 'shown' | 'lapsed' | 'failed' | 'withheld' | 'ended';

/** What a mount passes to the next one in its place. */
export interface Handover {
  remountCount?: RemountCount | undefined;
  /** The height to keep until the new frame has its own. */
  room?: number;
}

/** The site's own frame is kept if its container `left` the page, or if it is `replaced` before it has shown. */
export type UnmountReason = 'left' | 'replaced' | 'asked';

export interface Mount {
  readonly widget: Widget;
  /** Settles with the connection, or with what prevents it. */
  connected(): Promise<RpcInstance>;
  /** False if mounting again would do better. */
  isUsable(): boolean;
  iframe(): HTMLIFrameElement | undefined;
  /** Gives the guest its options as they are now. False if that takes a new frame. */
  takeOptions(): boolean;
  /** Turns its logging on, and reports its state. */
  debug(): WidgetReport;
  /** Its overlay has opened or closed. */
  followVisibility(): void;
  /** The page has changed: sees what became of the frame. */
  inspect(): void;
  unmount(reason: UnmountReason): Handover;
}

export interface MountContext {
  readonly connect: Connect;
  countFrame(remountCount?: RemountCount): RemountCount;
  onReady(widget: Widget, rpc: RpcInstance): void;
  onError(widget: Widget, error: unknown): void;
  onTopic(widget: Widget, topic: string, data: unknown): void;
  /** The site has called `update` on the widget's `Rpc`. */
  onUpdate(widget: Widget): void;
  /** A frame stays out of sight until `gone`, while its guest clears up after a visitor. */
  onLeaving(gone: Promise<void>): void;
  isLogging: boolean;
}

const frameWasTaken = (name: string): RpcError =>
  new RpcError(
    'LOAD_FAILED',
    `Another script, such as a consent tool, took the frame of "${name}". It connects if the frame is given back.`,
  );

const pageKeepsRemoving = (name: string): RpcError =>
  new RpcError(
    'LOAD_FAILED',
    `The page keeps removing the frame of "${name}". Keep the script that rewrites or morphs it out of the container.`,
  );

export function mountWidget(widget: Widget, context: MountContext, { remountCount, room = 0 }: Handover = {}): Mount {
  const { name, definition, container, listener, front } = widget;
  const [waiting, guarding] = [restartable(), restartable()];
  let state: State = 'dormant';
  let placement: Placement | undefined;
  let outcome = defer<RpcInstance>();
  let onToggle = noop;
  let guestVersion: string | undefined;
  let hasConnected = false;
  let isRetired = false;
  let lastError: unknown;
  let phases: Phases | undefined;

  const owner: Owner = {
    data: () => widget.resolved.data,
    update(changes) {
      if (!isRecord(changes) || widget.resolved.data !== widget.resolved.values) return false;
      widget.options.update(changes);
      context.onUpdate(widget);
      return true;
    },
    overlay: listener && {
      read: () => ({ display: definition.display?.mode, isOpen: listener.isOpen() }),
      watch: (task) => (onToggle = task),
    },
    additions: {
      methods: listener?.methodsFor(() => !isRetired),
      welcome(accept) {
        guestVersion = accept.version;
        return { reset: front.untold.delete(name) };
      },
    },
  };

  const isIn = (...states: State[]): boolean => states.includes(state);

  function enter(next: State): void {
    waiting();
    state = next;
    if (next !== 'loading') placement?.settle();
    placement?.remember();
    followVisibility();
  }

  function followVisibility(): void {
    const isClosed = listener?.isOpen() === false;
    const isBehindFallback = isIn('failed', 'withheld') || (state === 'loading' && !placement?.isVisible());
    const guarded = guarding();
    if (!placement) return;
    onToggle();
    if (isClosed || (isBehindFallback && placement.fallbackSwitch !== ALWAYS_SHOWN))
      guardFocus(placement.iframe, !isClosed && state === 'loading', guarded);
  }

  function settle(result: 'resolve' | 'reject', value: unknown): void {
    void markHandled(outcome.promise);
    outcome[result](value as RpcInstance);
    outcome = defer();
  }

  function fail(next: State, error: unknown): void {
    lastError = error;
    phases?.fail(error);
    // The site gets one error for each time that the fallback shows.
    const isFirstFailure = !isIn('failed', 'withheld', 'lapsed');
    if (next === 'ended') end(error);
    else {
      if (next !== 'lapsed') placement?.fallbackSwitch.showFallback();
      enter(next);
      settle('reject', error);
    }
    // Trying again may cure these, unless it is the page that undoes each try.
    const isOutOfReach = /^(CONNECT_TIMEOUT|ACCESS_DENIED|LOAD_FAILED)$/.test(`${(error as RpcError).code}`);
    const mayRetry = isOutOfReach && isIn('failed', 'ended') && (remountCount?.count ?? 0) <= MOST_REMOUNTS;
    if (mayRetry && !listener && isPlaceholder(container)) {
      showFailureNote(container, definition, load, waiting());
      placement?.remember();
    }
    listener?.onError(error);
    if (isFirstFailure) context.onError(widget, error);
  }

  function dropFrame(evict?: boolean): void {
    const dropped = placement;
    placement = undefined;
    guarding();
    dropped?.remove(evict);
  }

  function end(reason: unknown, evict?: boolean): void {
    dropFrame(evict);
    enter('ended');
    settle('reject', reason);
  }

  /** Tells the guest that its visitor has gone. If it is not there, the next one is told. */
  function endVisit(): void {
    const ended = placement;
    if (ended?.setData && ended.iframe.isConnected && ended.rpc.state === 'open') {
      placement = undefined;
      guarding();
      front.untold.delete(name);
      const session = sessionOf(ended.rpc);
      const cleared = tellOfReset(session);
      session.lifecycle.close(new RpcError('DESTROYED', 'The visitor has signed out.'));
      context.onLeaving(ended.removeAfter(cleared));
    } else front.untold.add(name);
  }

  /** Lets a guest that may be in the middle of a payment finish, out of sight. */
  function retire(): void {
    const result = listener?.awaitResult();
    if (!result || !placement) return;
    void placement.removeAfter(result);
    [placement, isRetired] = [undefined, true];
    guarding();
  }

  /** Measures ahead of need, since a frame that is lost has gone by the time we hear of it. */
  function noteRoom(): void {
    if (placement?.iframe.isConnected) room = roomIn(container) ?? room;
  }

  function show(fillsRoom?: boolean): void {
    placement?.fallbackSwitch.showWidget(fillsRoom);
    enter('shown');
    phases?.end('shown');
    noteRoom();
    listener?.onShow();
  }

  function onConnect({ rpc, isVisible, size, frameStatus }: Placement): void {
    hasConnected = true;
    // The page in a frame that was just emptied can still finish its handshake.
    if (isIn('sizing', 'shown') || frameStatus(false) === 'taken') return;
    phases?.end('connect');
    if (isVisible() || state === 'lapsed') show();
    else {
      enter('sizing');
      size.whenSized((isSized) => show(!isSized), waiting());
    }
    settle('resolve', rpc);
    listener?.onReady(rpc);
    context.onReady(widget, rpc);
  }

  function follow(placed: Placement): void {
    const { rpc, iframe } = placed;
    sessionOf(rpc).isLogging ||= context.isLogging;
    for (const topic of topicsOf(definition)) rpc.subscribe(topic, (data) => context.onTopic(widget, topic, data));
    if (USES_REPORTS) listen(iframe, 'load', () => phases?.end('frame'), partsOf(rpc).life.signal);
    rpc.on('connect', () => placement === placed && onConnect(placed));
    watchSize([iframe], noteRoom, partsOf(rpc).life.signal);
    rpc.on('error', (error) => {
      if (isRetired) return;
      if (rpc.state === 'closed') fail('ended', error);
      // One value was lost, and the widget lives.
      else if (rpc.state === 'open') report(error);
      else if (isIn('loading', 'sizing', 'shown')) fail(state === 'shown' ? 'lapsed' : 'failed', error);
    });
    rpc.on('close', (reason) => placement === placed && end(reason));
  }

  function load(): void {
    waiting();
    dropFrame();
    hasConnected = false;
    if (USES_REPORTS) phases = followPhases(front.startReports(name));
    listener?.onNewFrame();
    remountCount = context.countFrame(remountCount);
    try {
      if (remountCount.count > MOST_REMOUNTS) throw pageKeepsRemoving(name);
      placement = place(widget, context.connect, owner, followVisibility);
    } catch (error) {
      return fail('ended', error);
    }
    const { fallbackSwitch, iframe, isVisible } = placement;
    if (isVisible()) fallbackSwitch.showWidget();
    else fallbackSwitch.showFallback(room || placement.room || reservedBy(definition, iframe));
    follow(placement);
    enter('loading');
  }

  function inspect(): void {
    if (!placement) return;
    const frameStatus = placement.frameStatus(isIn('shown', 'lapsed'));
    if (placement.hasSpareFrame() || (frameStatus === 'lost' && state !== 'withheld')) load();
    else if (frameStatus === 'kept') placement.remember();
    else if (state !== 'withheld') fail('withheld', frameWasTaken(name));
  }

  const isLive = (): boolean => !!definition.live && !isIn('failed', 'ended');
  // A consent tool has emptied a withheld frame, so it holds no options. A new frame would bypass the tool.
  const hasGuestSeenData = (): boolean => hasConnected && state !== 'withheld';

  function takeOptions(): boolean {
    const resolved = widget.options.read();
    const { data, values, visit } = resolved;
    if (visit !== widget.resolved.visit) {
      if (hasGuestSeenData()) return false;
      // A visitor can type in the site's own frame before it has connected.
      if (placement?.isVisible()) reloadFrame(placement.iframe);
    }
    const isUnseen = !hasGuestSeenData() && !isIn('failed', 'ended');
    const isElsewhere = `${remoteFor(name, definition, values)}` !== `${widget.remote}`;
    if (isElsewhere || (hasChanged(widget.resolved, resolved) && !isUnseen && !isLive()))
      return USES_OVERLAYS && hasConnected && visit === widget.resolved.visit && !!listener?.putsOffReload();
    // Even the same options may have new callbacks.
    if (data === values) placement?.setData?.(values);
    widget.resolved = resolved;
    return true;
  }

  function debug(): WidgetReport {
    if (placement) sessionOf(placement.rpc).isLogging = true;
    return {
      name,
      state,
      origins: { host: self.origin, guest: placement?.rpc.origin },
      versions: { host: version, guest: guestVersion },
      lastError: lastError ? `${(lastError as RpcError).code}: ${(lastError as RpcError).message}` : undefined,
    };
  }

  const first = markHandled(outcome.promise);
  const hasFrame = (): boolean => front.early.has(container) || spareFrames(widget).length > 0;
  if (USES_LAZY && definition.lazy && !listener && !(widget.remote instanceof Error) && !hasFrame())
    whenNear(container, load, waiting());
  else load();

  return {
    widget,
    connected() {
      if (isIn('sizing', 'shown')) return NativePromise.resolve((placement as Placement).rpc);
      return state === 'ended' ? first : markHandled(outcome.promise);
    },
    // An overlay's guest may have gone on to a bank's page.
    isUsable: () => isIn('dormant', 'loading', 'sizing', 'shown') || (state === 'lapsed' && !!listener),
    iframe: () => placement?.iframe,
    takeOptions,
    debug,
    followVisibility,
    inspect,
    unmount(reason) {
      const error = new RpcError('DESTROYED', `The widget "${name}" was unmounted, or replaced by a later mount.`);
      const handover = { remountCount, room: isIn('failed', 'withheld', 'ended') ? 0 : room };
      if (widget.options.read().visit !== widget.resolved.visit) endVisit();
      else if (USES_OVERLAYS && reason === 'replaced') retire();
      end(error, reason === 'asked' || (reason === 'replaced' && isIn('shown', 'lapsed')));
      // The site may keep the closed Rpc, which must not keep its callbacks.
      Object.assign(widget, { options: undefined, resolved: { asked: {}, values: {}, data: undefined, visit: 0 } });
      return handover;
    },
  };
}
