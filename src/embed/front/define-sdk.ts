import type { QueueEntry, Stub } from '../../../loader/queue';
import { check, checkOptional } from '../../base/checks';
import { createEmitter } from '../../base/emitter';
import {
  isFunction,
  isNative,
  isObject,
  isRecord,
  isString,
  type AnyFunction,
  type Fields,
  type Handler,
} from '../../base/kinds';
import { defer, quiet } from '../../base/promises';
import { report, warn } from '../../base/report';
import { whenParsed } from '../../dom/parsed';
import { findContainer, type Container } from '../../frame/container';
import type { UntypedApi } from '../../jsonrpc/types';
import { copyData } from '../../jsonrpc/values/copy';
import type { RpcInstance } from '../../rpc/rpc';
import { version } from '../../version';
import { createContainers } from '../engine/containers';
import { optionsOf } from '../engine/declarations';
import { installDisplays } from '../seam';
import { fold, matchName } from '../names';
import { createSdkOptions } from '../engine/sdk-options';
import { checkTopics, topicsOf } from './topics';
import type { HostClass, WidgetDefinition } from '../engine/widget';

/** What a vendor offers under its namespace. */
export interface SdkDefinition {
  /** The global that the snippet creates, such as `Acme`. Containers are then marked `data-acme-widget`. */
  namespace: string;
  widgets?: Record<string, WidgetDefinition>;
  /** Your own commands: `Acme('identify', user)` calls `identify(user)` and resolves with its result. */
  commands?: Record<string, CallableFunction>;
}

/** The function that site owners call. It returns a promise, before and after your script arrives. */
export interface Sdk {
  /** Mounts a widget, and resolves when it is connected. `options` become the guest's `rpc.data`. */
  <Api = UntypedApi>(
    command: 'mount',
    widget: string,
    container: Container,
    options?: object,
  ): Promise<RpcInstance<Api>>;
  (command: 'unmount', container: Container): Promise<void>;
  /** Gives every widget these options, under its own. It merges one level deep, and `undefined` removes. */
  (command: 'configure', options: object): Promise<unknown>;
  /** Signs the visitor out of one widget, or of all. */
  (command: 'reset', widget?: string): Promise<unknown>;
  /** Calls `listener` once the script has loaded. */
  (command: 'ready', listener?: () => void): Promise<void>;
  /** Calls `listener` with each failure of the script, a widget or a command. */
  (command: 'error', listener: (error: Error) => void): Promise<void>;
  (command: string, ...args: unknown[]): Promise<unknown>;
}

/** The snippet's stub, or one like it where the page has only a script tag. */
function findStub(namespace: string): Stub {
  const globals = window as unknown as Fields;
  // An element with this id shows up as an inherited global, not an own one.
  const existing = Object(
    Object.prototype.hasOwnProperty.call(window, namespace) ? globals[namespace] : undefined,
  ) as Partial<Stub>;
  if (existing._xdm) return existing as Stub;
  if (isFunction(existing) && isNative(existing)) warn(`The namespace "${namespace}" replaces the browser's own`);
  const stub = ((...args: unknown[]) => {
    const { promise, resolve, reject } = defer<unknown>();
    stub._xdm.q.push([args, resolve, reject]);
    stub._xdm.run?.();
    return quiet(promise);
  }) as Stub;
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(existing)))
    Reflect.defineProperty(stub, key, member);
  stub._xdm = { v: 1, q: [] };
  return (globals[namespace] = stub);
}

/** Runs `task` on a container. One that the parser has yet to reach is waited for. */
function inContainer<T>(container: Container, task: (found: Element | ShadowRoot) => T): T | Promise<T> {
  check(container, 'container', 'an element, or the id or selector of one');
  const found = findContainer(container);
  if (found) return task(found);
  const parsed = defer<void>();
  whenParsed(parsed.resolve);
  return parsed.promise.then(() => inContainer(container, task));
}

/** `defineSdk`, for widgets made by `Host`. It also puts `members` on the namespace before any command runs. */
export function startSdk(Host: HostClass, definition: SdkDefinition, members?: object): Sdk {
  const { namespace, widgets = {}, commands = {} } = definition ?? {};
  check(isString(namespace) && /^[a-z_$][\w$]*$/i.test(namespace), 'namespace', 'an identifier, such as "Acme"');
  checkOptional(definition, 'object', ['widgets', 'commands']);
  for (const [name, widget] of Object.entries(widgets)) {
    check(widget?.remote || widget?.html, `widgets.${name}`, 'an object with "remote" or "html"');
    checkTopics(name, widget);
  }

  const events = createEmitter();
  const topics = createEmitter();
  const announced = new WeakSet<object>();

  function announce(error: unknown): void {
    // A failed mount arrives twice: from its container and from its command.
    if (isObject(error) && (announced.has(error) || error.code === 'DESTROYED')) return;
    if (isObject(error)) announced.add(error);
    if (events.has('error')) events.emit('error', error);
    else report(error);
  }

  const prefix = namespace.toLowerCase();
  const sdkOptions = createSdkOptions(widgets);
  const containers = createContainers(Host, prefix, widgets, sdkOptions, announce, topics.emit);
  const table: Record<string, AnyFunction> = {
    async mount(name: unknown, container: Container, options?: Fields) {
      checkOptional({ options }, 'object', ['options']);
      let given = options && copyData({ ...options }, 'options');
      // The container may have yet to be parsed, and the visitor may sign out meanwhile.
      const stop = events.on('reset', (reset?: string) => (!reset || fold(reset) === fold(name)) && (given = {}));
      try {
        return await inContainer(container, (found) => containers.mount(name, found, given));
      } finally {
        stop();
      }
    },
    unmount: (container: Container) => inContainer(container, containers.unmount),
    ready: (listener?: () => void) => void listener?.(),
    error: (listener: AnyFunction) => void events.on('error', listener),
  };
  for (const [name, command] of Object.entries(commands)) {
    check(
      isFunction(command) && !Object.keys(table).includes(name),
      `commands.${name}`,
      'a function, not named like a built-in command',
    );
    table[name] = command.bind(commands);
  }

  function addCommand(name: string, command: AnyFunction): void {
    if (!Object.keys(table).some((key) => fold(key) === name)) table[name] = command;
  }

  function run([[command, ...args], resolve, reject]: QueueEntry): void {
    const execute = async (): Promise<unknown> => (table[matchName(table, command, 'command')] as Handler)(...args);
    execute().then(resolve, (error: unknown) => {
      reject(error);
      announce(error);
    });
  }

  addCommand('on', (topic: unknown, listener: AnyFunction) => {
    const known = Object.values(widgets).flatMap(topicsOf);
    check(known.length, 'events', "in a widget's definition, for there to be a topic");
    return topics.on(matchName(Object.fromEntries(known.map((name) => [name, name])), topic, 'topic'), listener);
  });
  addCommand('configure', (options: unknown) => {
    check(isRecord(options), 'configure', 'given an object of options');
    sdkOptions.configure(options);
    containers.refresh();
  });
  addCommand('reset', (typed: unknown) => {
    const name = typed == null ? undefined : matchName(widgets, typed, 'widget');
    sdkOptions.reset(name);
    containers.reset(name);
    events.emit('reset', name);
  });
  addCommand('debug', () => {
    const reports = containers.debug();
    // As text, which can be pasted into a letter to the vendor.
    console.log(`[xdm] ${namespace} ${version}`, JSON.stringify(reports, null, 2));
    return reports;
  });

  const stub = findStub(namespace);
  const state = stub._xdm;
  // The script was included twice. The first copy has the page.
  if (state.run) return stub as unknown as Sdk;
  installDisplays({
    prefix,
    widgets,
    containers,
    addCommand,
    announce,
    matchName,
    optionsOf,
    giveOptions: (name, source, options) => sdkOptions.ofOverlay(name).give(source, options),
    onReset: (listener) => events.on('reset', listener),
  });
  Object.assign(stub, members);
  // A command issued by another takes its turn after those already queued.
  let isDraining = false;
  state.run = () => {
    if (isDraining) return;
    isDraining = true;
    for (let entry; (entry = state.q.shift());) run(entry);
    isDraining = false;
  };
  state.run();
  containers.watch();
  return stub as unknown as Sdk;
}
