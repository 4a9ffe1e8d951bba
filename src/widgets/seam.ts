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
import { matchName, optionsOf } from './names';
import type { OptionsOwner, Source, WidgetOptions } from './options/store';
import type { WidgetReport } from './typed-sdk';

export type Place = Element | ShadowRoot;

export interface Front extends OptionsOwner {
  /** The namespace in lower case. */
  readonly prefix: string;
  /** The widgets whose guests have yet to hear of a reset. */
  readonly untold: Set<string>;
  /** Tells the site of a failure that has no caller. */
  announce(error: unknown): void;
  publish(topic: string, data: unknown): void;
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

/** Calls `provide` at once, or returns a function that fetches the engine and then does. */
export type EngineSource = (front: Front, provide: (start: StartEngine) => void) => (() => Promise<void>) | void;

/** What an SDK lends to displays. The engine's members are there once it is. */
export interface SdkParts
  extends Pick<Front, 'prefix' | 'widgets' | 'announce'>, Pick<Engine, 'containers' | 'createOverlay'> {
  /** Adds a command, unless the vendor has one of that name. One that `isPrompt` runs at once, and queues its own work. */
  addCommand(name: string, command: AnyFunction, isPrompt?: boolean): void;
  matchName: typeof matchName;
  optionsOf: typeof optionsOf;
  /** Hears `reset`, with the widget's name if it had one. */
  onReset(listener: (name?: string) => void): void;
  /** Present until the engine is there. */
  fetchEngine?: (() => Promise<void>) | void;
  /** Runs `task` after the commands that came before it. */
  enqueue(task: () => unknown, needsEngine: boolean): Promise<unknown>;
}

/** How an overlay follows its widget. */
export interface MountListener {
  /** For the guest to call. */
  readonly methods: Additions['methods'];
  onReady(): void;
  onShow(): void;
  onError(): void;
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
