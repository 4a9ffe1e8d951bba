import type { QueueEntry } from '../../../loader/queue';
import { check } from '../../base/checks';
import { createEmitter } from '../../base/emitter';
import { callSite, report } from '../../base/errors';
import { later, NativePromise, noop } from '../../base/promises';
import { USES_REPORTS } from '../../base/uses';
import { isFunction, isObject, isRecord, isString, type AnyFunction, type Handler } from '../../base/values';
import { version } from '../../base/version';
import { reloadFrame } from '../../connection/frame-page';
import { copyData } from '../../core/values/walk';
import { queryContainer } from '../../dom/tree';
import { checkDefinition } from '../check-definition';
import { findDeclared, typedName } from '../declared';
import { topicsOf, type DefineSdk, type Report, type SdkDefinition } from '../definition';
import { findName, matchName, optionsOf } from '../names';
import { createPageOptions } from '../options/page';
import type { Engine, EngineSource, Front, SdkParts, StartEngine } from '../seam';
import type { Sdk } from '../typed-sdk';
import { checkPlace, createTaskQueue, findStub } from './queue';

/** A command that waits for the engine keeps its options, and the element of its selector, as they were when given. */
function captureArguments(command: string, args: unknown[]): unknown[] {
  const containerIndex = { unmount: 0, mount: 1 }[command];
  return args.map((arg, index) => {
    if (index === containerIndex) return (isString(arg) && queryContainer(arg)) || arg;
    // `configure` does not wait, and knows a session by identity. A component follows the options, and stays live.
    return isRecord(arg) && command !== 'configure' && index < 3 ? copyData(arg, 'options') : arg;
  });
}

function asListener(listener: unknown): (value?: unknown) => void {
  check(isFunction(listener), 'listener', 'a function');
  return (value) => callSite(listener, value);
}

/** Starts an SDK whose definition has been checked. It puts `members` on the namespace before any command runs. */
export function startSdk(definition: SdkDefinition, source: EngineSource, members?: object): Sdk {
  const { namespace, widgets = {}, commands = {} } = definition;
  const events = createEmitter();
  const topics = createEmitter();
  const announced = new WeakSet<object>();
  const complaints = new Set<string>();
  const page = createPageOptions(definition, complain);
  const front: Front = {
    prefix: namespace.toLowerCase(),
    widgets,
    page,
    untold: new Set(),
    early: new Map(),
    inUse: new WeakSet(),
    announce,
    complain,
    publish: topics.emit,
    startReports,
  };
  const enqueue = createTaskQueue(() => parts.fetchEngine?.());
  const table: Record<string, AnyFunction> = {};
  /** The commands that run as they are given, and queue what must wait. */
  const prompt = new Set<string>();
  let engine: Engine | undefined;
  let isWatching = false;

  const parts = {
    ...front,
    addCommand,
    matchName,
    optionsOf,
    enqueue,
    onReset: (listener: AnyFunction) => events.on('reset', listener),
  } as unknown as SdkParts;

  function announce(error: unknown): void {
    // A failed mount arrives twice: from its container and from its command.
    if (isObject(error) && (announced.has(error) || error.code === 'DESTROYED')) return;
    if (isObject(error)) announced.add(error);
    if (events.has('error')) events.emit('error', error);
    else report(error);
  }

  function complain(error: Error, isDoubt?: boolean): void {
    // Components give their options again at each render.
    if (complaints.has(error.message)) return;
    complaints.add(error.message);
    if (isDoubt) console.info(`[xdm] ${error.message}`);
    // A listener may run commands, and the options are half way through a change.
    else later(() => announce(error));
  }

  function startReports(widget: string): ReturnType<Front['startReports']> {
    if (!USES_REPORTS) return noop;
    let since = performance.now();
    return (phase, error) => {
      const ms = performance.now() - since;
      since += ms;
      callSite(widgets[widget]?.onReport ?? definition.onReport, {
        widget,
        phase,
        ms,
        ...(!!error && { error }),
      } as Report);
    };
  }

  function addCommand(name: string, command: AnyFunction, isPrompt?: boolean): void {
    if (findName(table, name)) return;
    table[name] = command;
    if (isPrompt) prompt.add(name);
  }

  function addEngineCommand(name: 'mount' | 'unmount'): void {
    addCommand(
      name,
      (...args: unknown[]) => {
        parts.fetchEngine?.(name === 'mount' ? findName(widgets, args[0]) : undefined).catch(noop);
        return enqueue(() => (engine?.[name] as Handler)(...args), true);
      },
      true,
    );
  }

  /** For one that must not wait behind a command that waits for the engine, as a sign-out must not. */
  function addPageCommand(name: string, command: Handler): void {
    addCommand(
      name,
      (...args: unknown[]) => (engine ? enqueue(() => command(...args), false) : command(...args)),
      true,
    );
  }

  function run([[typed, ...given]]: QueueEntry): Promise<unknown> {
    try {
      const name = matchName(table, typed, 'command');
      const command = table[name] as Handler;
      if (!prompt.has(name)) return enqueue(() => command(...given), false);
      return NativePromise.resolve(command(...(engine ? given : captureArguments(name, given))));
    } catch (error) {
      // The site hears of errors in the order of its commands.
      return enqueue(() => {
        throw error;
      }, false);
    }
  }

  /** The page's options are the next visitor's by now. Gives a promise for the old frames to be gone. */
  function signOut(name?: string): unknown {
    for (const each of name ? [name] : Object.keys(widgets)) front.untold.add(each);
    // A visitor can type in a frame of the site's HTML long before the engine knows of it.
    for (const container of isWatching ? [] : findDeclared(front.prefix)) {
      const isChosen = !name || name === findName(widgets, typedName(container, front.prefix));
      for (const tree of isChosen ? [container, container.shadowRoot] : [])
        tree?.querySelectorAll('iframe').forEach(reloadFrame);
    }

    function resetWidgets(): unknown {
      const gone = engine?.reset(name);
      events.emit('reset', name);
      return gone;
    }

    // Commands that wait for the engine may hold the last visitor's options, so this comes after them.
    return engine ? resetWidgets() : void enqueue(resetWidgets, false).catch(announce);
  }

  addEngineCommand('mount');
  addEngineCommand('unmount');
  addCommand('ready', (listener?: () => void) => (listener == null ? undefined : asListener(listener)()));
  addPageCommand('error', (listener) => void events.on('error', asListener(listener)));
  for (const [name, command] of Object.entries(commands)) table[name] = (command as Handler).bind(commands);
  addCommand('on', (topic: unknown, listener: AnyFunction) => {
    const known = Object.values(widgets).flatMap(topicsOf);
    check(known.length, 'events', "in a widget's definition, for there to be a topic");
    return topics.on(
      matchName(Object.fromEntries(known.map((name) => [name, name])), topic, 'topic'),
      asListener(listener),
    );
  });
  addPageCommand('configure', (options, session) => {
    check(isRecord(options), 'configure', 'given an object of options');
    return page.configure(options, isRecord(session) ? session : undefined) ? signOut() : engine?.containers.refresh();
  });
  addPageCommand('reset', (typed) => {
    const name = typed == null ? undefined : matchName(widgets, typed);
    if (!name) page.reset();
    return signOut(name);
  });
  addCommand('debug', () => {
    const reports = engine?.containers.debug() ?? [];
    // As text, which a site owner can paste into a support request.
    console.log(`[xdm] ${namespace} ${version}`, JSON.stringify(reports, null, 2));
    return reports;
  });

  checkPlace(namespace);
  const stub = findStub(namespace);
  const state = stub._xdm;
  // The script was included twice, and the first copy stays in charge.
  if (state.run) return stub as unknown as Sdk;

  // After the commands that are waiting, which may configure or unmount what the page declares.
  function watchContainers(): void {
    enqueue(() => {
      isWatching = !!engine;
      engine?.containers.watch();
    }, false).catch(announce);
  }

  function provide(start: StartEngine): void {
    engine = start(front);
    Object.assign(parts, engine, { fetchEngine: undefined });
    if (state.run) watchContainers();
  }

  const afterCommands = (task: () => void): void => later(() => enqueue(task, false).catch(announce));
  Object.assign(parts, source(front, provide, afterCommands));
  Object.values(widgets)
    .find(({ display }) => display)
    ?.display?.install?.(parts);
  Object.assign(stub, members);
  state.run = () => {
    for (let entry; (entry = state.q.shift());) {
      const [, resolve, reject] = entry;
      run(entry).then(resolve, (error: unknown) => {
        reject(error);
        announce(error);
      });
    }
  };
  state.run();
  watchContainers();
  return stub as unknown as Sdk;
}

/** An entry's `defineSdk`, which gets its engine from `sourceFor`. */
export const createDefineSdk =
  <More>(sourceFor: (definition: More) => EngineSource): DefineSdk<More> =>
  (definition, members?: object) => {
    checkDefinition(definition);
    return startSdk(definition, sourceFor(definition), members);
  };
