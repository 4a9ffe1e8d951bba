/* The engine's half of `createComponent` and `defineElement`, which know neither a widget's topics nor its types. */
import type { Component } from '../../../loader/queue';
import { listen, stopAll } from '../../base/signals';
import { filter, isFunction, isString, type Fields, type Handler } from '../../base/values';
import { topicsOf } from '../definition';
import { matchName } from '../names';
import { convertAttributes } from '../options/attributes';
import type { SdkOptions } from '../options/store';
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

export function createComponents(
  { prefix, widgets }: Front,
  sdkOptions: SdkOptions,
  containers: Containers,
): MountComponent {
  const removers = new WeakMap<Place, (() => void)[]>();

  return (typed, container, props, { attributes = {}, onReady, onError }) => {
    const name = matchName(widgets, typed, 'widget');
    const types = sdkOptions.typesOf(name);
    const options = { ...props };
    const stops = removers.get(container) ?? [];
    const forwardEvent = (type: string, member: string, listener: Handler): unknown =>
      stops.push(
        listen(container, `${prefix}:${type}`, ({ target, detail }: CustomEvent) => {
          if (target === container) listener(detail[member]);
        }),
      );

    stopAll(stops);
    removers.set(container, stops);
    forwardEvent('ready', 'widget', onReady);
    forwardEvent('error', 'error', onError);
    for (const topic of topicsOf(widgets[name] ?? {})) {
      for (const [key, listener] of Object.entries(props)) {
        if (!isFunction(listener) || lettersOf(key) !== `on${lettersOf(topic)}`) continue;
        forwardEvent(topic, 'data', listener);
        delete options[key];
      }
    }

    const declared = Object.keys(types ?? {}).map(lettersOf);
    const meant = filter(attributes, (key) => !ELEMENT_ATTRIBUTE.test(key) || declared.includes(lettersOf(key)));
    const fromAttributes = sdkOptions.create(name).convert(meant, '');
    // A Vue template gives `party-size="2"` as text, whatever the option's type.
    const texts = filter(options, (_key, value) => isString(value));
    const given = { ...fromAttributes, ...options, ...convertAttributes(texts, types, '') };
    return containers.mount(name, container, given, undefined, 'props');
  };
}
