/* The engine's half of `createComponent` and `defineElement`, which know neither a widget's topics nor its types. */
import type { Component } from '../../../loader/queue';
import { listen } from '../../base/signals';
import { USES_OPTION_TYPES } from '../../base/uses';
import { filter, isFunction, isString, type Fields, type Handler } from '../../base/values';
import { topicsOf } from '../definition';
import { matchName } from '../names';
import { convertAttributes } from '../options/attributes';
import { createWidgetOptions } from '../options/store';
import type { Containers, Engine, Front, Place } from '../seam';

// These belong to the element or to Angular, unless the widget declares one.
const ELEMENT_ATTRIBUTE = /^(id|class|style|slot|part|hidden|role|tabindex|(aria|ng)[A-Z].*|_ng.*)$/;

const lettersOf = (name: string): string => name.toLowerCase().replace(/[-_:. ]/g, '');

type MountComponent = (
  name: unknown,
  container: Place,
  props: Fields,
  component: Component,
) => ReturnType<Engine['mount']>;

export function createComponents(front: Front, containers: Containers): MountComponent {
  const { prefix, widgets } = front;
  const renders = new WeakMap<Place, AbortController>();

  return (typed, container, props, { attributes, onReady, onError }) => {
    const name = matchName(widgets, typed);
    const types = widgets[name]?.options ?? undefined;
    const options = { ...props };
    const render = new AbortController();
    const forwardEvent = (type: string, member: string, listener: Handler): void =>
      listen(
        container,
        `${prefix}:${type}`,
        ({ target, detail }: CustomEvent) => target === container && listener(detail[member]),
        render.signal,
      );

    renders.get(container)?.abort();
    renders.set(container, render);
    forwardEvent('ready', 'widget', onReady);
    forwardEvent('error', 'error', onError);
    for (const topic of topicsOf(widgets[name] ?? {})) {
      for (const [key, listener] of Object.entries(props)) {
        if (!isFunction(listener) || lettersOf(key) !== `on${lettersOf(topic)}`) continue;
        forwardEvent(topic, 'data', listener);
        delete options[key];
      }
    }

    // Angular takes what stands before a colon for a global target, and what follows a dot for a key.
    for (const type of attributes ? ['ready', 'error', ...topicsOf(widgets[name] ?? {})] : []) {
      const bindable = `${prefix}-${type.replace(/[:.]/g, '-')}`;
      const repeat = ({ target, detail }: CustomEvent): unknown =>
        target === container &&
        container.dispatchEvent(new CustomEvent(bindable, { bubbles: true, composed: true, detail }));
      listen(container, `${prefix}:${type}`, repeat, render.signal);
    }
    const declared = Object.keys(types ?? {}).map(lettersOf);
    const meant = filter(attributes ?? {}, (key) => !ELEMENT_ATTRIBUTE.test(key) || declared.includes(lettersOf(key)));
    const fromAttributes = createWidgetOptions(front, name).convert(meant, '');
    // A Vue template gives `party-size="2"` as text, whatever the option's type.
    const texts = filter(options, (_key, value) => isString(value));
    const given = { ...fromAttributes, ...options, ...(USES_OPTION_TYPES && convertAttributes(texts, types, '')) };
    return containers.mount(name, container, given, undefined, 'props');
  };
}
