/*
 * Where an SDK's three pieces meet. They may be built apart, so they share nothing here but types.
 *
 *   front     On every page: the queue, the commands and the page's options.
 *   engine    Mounts widgets. It is in the same script, or is fetched. It always has the front's version.
 *   display   Overlays. It may be a script of its own, and has the front's version too.
 */
import type { Component } from '../../loader/queue';
import type { AnyFunction, Fields } from '../base/values';
import type { Additions } from '../connection/feature';
import type { RpcInstance } from '../connection/types';
import type { Container } from '../dom/tree';
import type { Report } from './definition';
import type { FallbackSwitch } from './fallback';
import { matchName, optionsOf } from './names';
import type { OptionsOwner, Source, WidgetOptions } from './options/store';
import type { WidgetReport } from './typed-sdk';

export type Place = Element | ShadowRoot;

export interface Front extends OptionsOwner {
  /** The namespace in lower case. */
  readonly prefix: string;
  /** The widgets whose guests have yet to hear of a reset. */
  readonly untold: Set<string>;
  /** The frames that the front has made, until the engine takes them. */
  readonly early: Map<Place, EarlyFrame>;
  /** The frames that the front or a mount is using. */
  readonly inUse: WeakSet<HTMLIFrameElement>;
  /** Tells the site of a failure that has no caller. */
  announce(error: unknown): void;
  publish(topic: string, data: unknown): void;
  /** Gives what tells the vendor's `onReport` that a phase has ended. Each is timed from the one before. */
  startReports(widget: string): (phase: Report['phase'], error?: unknown) => void;
}

export interface EarlyFrame {
  readonly name: string;
  readonly iframe: HTMLIFrameElement;
  readonly fallbackSwitch: FallbackSwitch;
  /** The container's content when the frame was added. */
  readonly others: Node[];
  /** Its page has told its height, and it is in place of the fallback. */
  isShown?: boolean;
  /** Its page has loaded. */
  load?: Event;
  /** The site's CSP has blocked some frame, before there was a connection to hear of it. */
  mayBeBlocked?: boolean;
  /** The engine has it now. `onShow` is called if the height comes later. */
  handOver(onShow: () => void): void;
  /** No longer waits for the height. */
  stop(): void;
}

export interface Engine {
  readonly containers: Containers;
  mount(name: unknown, container: Container, options?: Fields, component?: Component): Promise<unknown>;
  unmount(container: Container): unknown;
  /** Resolves when the last visitor's frames have gone. */
  reset(name?: string): Promise<void>;
  /** The fetched engine brings the overlays' half too. display/seam.ts has its type. */
  readonly createOverlay?: unknown;
}

export type StartEngine = (front: Front) => Engine;

/** Each fetches code that is not there yet. */
export interface Fetchers {
  /** The `widget` that waits for it hears of a failure. */
  fetchEngine?: ((widget?: string) => Promise<void>) | undefined;
  /** Gives `createOverlay`, for an engine that comes without it. */
  fetchDialog?: (() => Promise<unknown>) | undefined;
}

/** Calls `provide` at once, or when the engine has been fetched. `afterCommands` runs a task after those that are queued. */
export type EngineSource = (
  front: Front,
  provide: (start: StartEngine) => void,
  afterCommands: (task: () => void) => void,
) => Fetchers | void;

/** What an SDK lends to displays. The engine's members are there once it is, and `fetchEngine` until then. */
export interface SdkParts
  extends Fetchers, Pick<Front, 'prefix' | 'widgets' | 'announce'>, Pick<Engine, 'containers' | 'createOverlay'> {
  /** Adds a command, unless the vendor has one of that name. One that `isPrompt` runs at once, and queues its own work. */
  addCommand(name: string, command: AnyFunction, isPrompt?: boolean): void;
  matchName: typeof matchName;
  optionsOf: typeof optionsOf;
  /** Hears `reset`, with the widget's name if it had one. */
  onReset(listener: (name?: string) => void): void;
  /** Runs `task` after the commands that came before it. */
  enqueue(task: () => unknown, needsEngine: boolean): Promise<unknown>;
}

/** How an overlay follows its widget. */
export interface MountListener {
  /** For one frame's guest to call. A frame that has been replaced may run on for a while, and is then not current. */
  methodsFor(isCurrent: () => boolean): Additions['methods'];
  /** New options that would reload the frame must wait, as while it is in use. It is asked only about those. */
  putsOffReload(): boolean;
  /** For a frame that is being replaced. If it may yet give a result, this settles when it need run no longer. */
  awaitResult(): Promise<void> | undefined;
  onReady(rpc: RpcInstance): void;
  onShow(): void;
  onError(error: unknown): void;
  isOpen(): boolean;
  /** A new frame is about to take the place of any that it had. */
  onNewFrame(): void;
}

/** The widgets on the page: one a container, following the page as containers come and go. */
export interface Containers {
  /**
   * For the `mount` command, or with a `listener` for an overlay. With no `options`, the widget keeps those that it
   * has.
   */
  mount(
    name: unknown,
    container: Place,
    options?: Fields,
    listener?: MountListener,
    source?: Source,
  ): Promise<RpcInstance>;
  unmount(container: Place): void;
  /** Takes an overlay's frame away, so that the next is fresh. */
  renew(container: Place): void;
  /** An overlay has its options before it has a container, and keeps them when it has none. */
  optionsOfOverlay(name: string): WidgetOptions;
  /** The overlay around this container has opened or closed. */
  toggled(container: Place): void;
  /** The page's options have changed. */
  refresh(): void;
  /**
   * Takes what commands gave out of each widget of this name, or of any. Overlays lose their frame, and others load
   * afresh.
   */
  reset(name?: string): Promise<void>;
  debug(): WidgetReport[];
  /** Mounts the containers that the page declares, now and from now on. */
  watch(): void;
}
