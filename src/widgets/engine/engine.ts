import { check } from '../../base/checks';
import { createEmitter } from '../../base/emitter';
import { defer } from '../../base/promises';
import { isObject } from '../../base/values';
import { copyData } from '../../core/values/walk';
import { findContainer, whenParsed, type Container } from '../../dom/tree';
import type { DefineSdk } from '../definition';
import { createDefineSdk } from '../front/define-sdk';
import { findName } from '../names';
import type { Engine, Front, Place } from '../seam';
import { createComponents } from './components';
import { createContainers } from './containers';
import type { Connect } from './widget';

/** Runs `task` on a container. One that the parser has yet to reach is waited for. */
function inContainer<T>(container: Container, task: (found: Element | ShadowRoot) => T): T | Promise<T> {
  check(container, 'container', 'an element, or the id or selector of one');
  const found = findContainer(container);
  if (found) return task(found);
  const parsed = defer<void>();
  whenParsed(parsed.resolve);
  return parsed.promise.then(() => inContainer(container, task));
}

export function startEngine(connect: Connect, front: Front): Engine {
  const events = createEmitter();
  const containers = createContainers(connect, front);
  const mountComponent = createComponents(front, containers);

  return {
    containers,
    async mount(name, container, options, component) {
      // A component may have left the page while its command waited.
      if (component?.onReady)
        return (container as Place).isConnected
          ? mountComponent(name, container as Place, { ...options }, component)
          : undefined;
      check(isObject(options ?? {}), 'options', 'an object');
      let given = options && copyData(options, 'options');
      // The container may have yet to be parsed, and the visitor may sign out meanwhile.
      const stop = events.on(
        'reset',
        (reset?: string) => (!reset || reset === findName(front.widgets, name)) && (given = {}),
      );
      try {
        return await inContainer(container, (found) => containers.mount(name, found, given));
      } finally {
        stop();
      }
    },
    unmount: (container) => inContainer(container, containers.unmount),
    reset(name) {
      events.emit('reset', name);
      return containers.reset(name);
    },
  };
}

/** The `defineSdk` of a script that holds the engine beside the front. */
export const withEngine = (connect: Connect): DefineSdk =>
  createDefineSdk(() => (front, provide) => provide(() => startEngine(connect, front)));
