import { check, checkOptional } from '../../base/checks';
import { createEmitter } from '../../base/emitter';
import { defer } from '../../base/promises';
import { copyData } from '../../core/values/walk';
import { findContainer, whenParsed, type Container } from '../../dom/tree';
import { normalizeName } from '../names';
import { createSdkOptions } from '../options/store';
import type { Engine, EngineSource, Front, Place } from '../seam';
import { createComponents } from './components';
import { createContainers } from './containers';
import type { HostClass } from './widget';

/** Runs `task` on a container. One that the parser has yet to reach is waited for. */
function inContainer<T>(container: Container, task: (found: Element | ShadowRoot) => T): T | Promise<T> {
  check(container, 'container', 'an element, or the id or selector of one');
  const found = findContainer(container);
  if (found) return task(found);
  const parsed = defer<void>();
  whenParsed(parsed.resolve);
  return parsed.promise.then(() => inContainer(container, task));
}

/** The engine, for widgets made by `Host`. */
export function startEngine(Host: HostClass, front: Front): Engine {
  const events = createEmitter();
  const sdkOptions = createSdkOptions(front);
  const containers = createContainers(Host, front, sdkOptions);
  const mountComponent = createComponents(front, sdkOptions, containers);

  return {
    containers,
    giveOptions: (name, source, options) => sdkOptions.ofOverlay(name).give(source, options),
    async mount(name, container, options, component) {
      // A component may have left the page while its command waited.
      if (component?.onReady)
        return (container as Place).isConnected
          ? mountComponent(name, container as Place, { ...options }, component)
          : undefined;
      checkOptional({ options }, 'object', ['options']);
      let given = options && copyData(options, 'options');
      // The container may have yet to be parsed, and the visitor may sign out meanwhile.
      const stop = events.on(
        'reset',
        (reset?: string) => (!reset || normalizeName(reset) === normalizeName(name)) && (given = {}),
      );
      try {
        return await inContainer(container, (found) => containers.mount(name, found, given));
      } finally {
        stop();
      }
    },
    unmount: (container) => inContainer(container, containers.unmount),
    reset(name) {
      sdkOptions.reset(name);
      events.emit('reset', name);
      return containers.reset(name);
    },
  };
}

/** For a script that holds the engine beside the front. */
export const builtInEngine =
  (Host: HostClass): EngineSource =>
  (_front, provide) =>
    provide((front) => startEngine(Host, front));
