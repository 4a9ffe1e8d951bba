import type { Component, QueueEntry } from '../../loader/queue';
import { check } from '../base/checks';
import { createEmitter } from '../base/emitter';
import { RpcError } from '../base/errors';
import { defer, type Deferred } from '../base/promises';
import { isFunction, isObject, isString, type AnyFunction, type Fields, type Handler } from '../base/values';
import type { PeerApi } from '../core/options';
import { Peer } from '../core/peer';
import { queryContainer } from '../dom/tree';
import { findStub } from '../widgets/front/queue';
import { findName } from '../widgets/names';
import type { Outcome } from '../widgets/typed-sdk';
import { createPair } from './pair';

/** What a site's test says of the vendor's widgets. */
export interface FakeSdkOptions {
  /** What each guest offers. */
  methods?: PeerApi['methods'];
}

/** Stands in for a vendor's script. No frame is made, and each command resolves at once, but for `run`. */
export interface FakeSdk {
  /** Oldest first, each as `[command, ...args]`. */
  readonly commands: unknown[][];
  /** As if a guest had published `data`. With no `widget`, each that is mounted or open does. */
  emit(topic: string, data?: unknown, widget?: string): void;
  /** As if this widget could not load. Its `run` rejects. */
  fail(widget: string, error?: Error): void;
  /** Closes this widget's overlay, which resolves its `run`. The default reason is `'finished'`. Once it has closed, this gives a late result. */
  finish(widget: string, outcome?: Partial<Outcome>): void;
  /** Takes the namespace's commands away again. */
  destroy(): void;
}

interface Shown {
  name: string;
  rpc: Peer;
  guest: Peer;
  props?: Fields;
  component?: Component;
  run?: Deferred<Outcome>;
}

const lettersIn = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

/**
 * Takes the place of the script for `namespace`, in the real queue. Commands that were given before it count too.
 *
 * ```ts
 * const acme = fakeSdk('Acme');
 * ```
 */
export function fakeSdk(namespace: string, { methods }: FakeSdkOptions = {}): FakeSdk {
  const { _xdm: state } = findStub(namespace);
  const [events, topics] = [createEmitter(), createEmitter()];
  const commands: unknown[][] = [];
  /** By container, or for an overlay by name. */
  const shown = new Map<unknown, Shown>();

  function emitFor(place: unknown, type: string, detail: object): void {
    const target = isObject(place) ? (place as unknown as Node) : globalThis.document;
    if (!target) return;
    for (const joint of shown.get(place)?.component?.attributes ? ':-' : ':')
      target.dispatchEvent(
        new CustomEvent(namespace.toLowerCase() + joint + type, { bubbles: true, composed: true, detail }),
      );
  }

  function remove(place: unknown): void {
    shown.get(place)?.rpc.destroy();
    shown.get(place)?.guest.destroy();
    shown.delete(place);
  }

  function show(place: unknown, name: string, more?: Partial<Shown>): Peer {
    const known = shown.get(place);
    if (known?.name === name) return Object.assign(known, more).rpc;
    const pair = createPair();
    const [rpc, guest] = [new Peer(pair.near), new Peer(pair.createFar(), { methods })];
    pair.open();
    remove(place);
    shown.set(place, { name, rpc, guest, ...more });
    if (place === name) emitFor(place, 'open', { name });
    more?.component?.onReady(rpc);
    emitFor(place, 'ready', { name, widget: rpc });
    return rpc;
  }

  function finish(name: string, { reason = 'finished', result }: Partial<Outcome> = {}): void {
    const overlay = shown.get(name);
    check(overlay || result !== undefined, 'widget', `one that is open, not "${name}"`);
    remove(name);
    overlay?.run?.resolve({ reason, result });
    if (overlay) emitFor(name, 'close', { name, reason, result });
    if (result !== undefined) emitFor(name, 'result', { name, result });
  }

  const close = (name: unknown): unknown => isString(name) && shown.has(name) && finish(name, { reason: 'closed' });
  const placeOf = (container: unknown): unknown =>
    (isString(container) && globalThis.document && queryContainer(container)) || container;
  const table: Record<string, AnyFunction> = {
    mount: (name: string, container: unknown, props: Fields, component?: Component) =>
      show(placeOf(container), name, component && { props, component }),
    unmount: (container: unknown) => remove(placeOf(container)),
    open: (name: string) => show(name, name),
    run(name: string) {
      const run = defer<Outcome>();
      close(name);
      show(name, name, { run });
      return run.promise;
    },
    close: (name: string) => void close(name),
    reset: (only?: string) => [...shown.keys()].forEach((name) => (!only || name === only) && close(name)),
    on: topics.on,
    error: (listener: AnyFunction) => void events.on('error', listener),
    ready: (listener?: () => void) => void listener?.(),
  };

  state.run = () => {
    for (let entry: QueueEntry | undefined; (entry = state.q.shift());) {
      const [[command, ...args], resolve, reject] = entry;
      const execute = async (): Promise<unknown> =>
        (table[`${findName(table, command)}`] as Handler | undefined)?.(...args);
      // A component's or a session's last argument is ours.
      commands.push([command, ...args.slice(0, { mount: 3, configure: 1 }[`${command}`])]);
      execute().then(resolve, reject);
    }
  };
  state.run();

  return {
    commands,
    finish,
    emit(topic, data, widget) {
      topics.emit(topic, data);
      const sources = [...shown].filter(([, { name }]) => !widget || name === widget);
      if (!sources.length) emitFor(undefined, topic, { name: widget, data });
      for (const [place, { name, guest, props = {} }] of sources) {
        guest.publish(topic, data);
        emitFor(place, topic, { name, data });
        for (const [key, listener] of Object.entries(props))
          if (isFunction(listener) && lettersIn(key) === `on${lettersIn(topic)}`) listener(data);
      }
    },
    fail(widget, error = new RpcError('LOAD_FAILED', `Cannot load "${widget}".`)) {
      for (const [place, { name, component, run }] of shown) {
        if (name !== widget) continue;
        component?.onError(error);
        run?.reject(error);
        emitFor(place, 'error', { name, error });
        remove(place);
      }
      events.emit('error', error);
    },
    destroy() {
      [...shown.keys()].forEach(remove);
      delete state.run;
    },
  };
}
