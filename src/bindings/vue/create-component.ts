import { defineComponent, h, onActivated, onMounted, onUnmounted, onUpdated, shallowRef, watch } from 'vue';
import type { DefineSetupFnComponent } from 'vue';
import type { ComponentProps, MountedWidget, NameOf, Sdk, SessionProps, TypedSdk } from '../../widgets/typed-sdk';
import { bindContainer, camelCase, createSession, type Props, type Render } from '../component';
import { withPlainListeners } from './listeners';

type WidgetComponent<Given extends object, Widget> = new (
  ...props: ConstructorParameters<DefineSetupFnComponent<Given>>
) => InstanceType<DefineSetupFnComponent<Given>> & { rpc: Widget | null };

const isForElement = ([key]: [string, unknown]): boolean => key === 'class' || key === 'style';

/** Calls `update` after each render, and when a reactive object in `attrs` changes with no render. */
function followAttrs(attrs: Props, update: (props: Props) => void): () => void {
  const values = shallowRef<unknown[]>();
  const readAttrs = withPlainListeners(attrs);
  const run = (): void => {
    const entries = Object.entries(readAttrs()).filter((entry) => !isForElement(entry));
    update(Object.fromEntries(entries.map(([key, value]) => [camelCase(key), value])));
  };
  for (const hook of [onMounted, onUpdated]) hook(() => (values.value = Object.values(attrs)));
  watch(values, run, { deep: true, flush: 'post' });
  return run;
}

/**
 * Makes a component of one of a vendor's widgets. `load` is the vendor's function that calls `loadSdk`. The component's
 * slot is the fallback, and its template ref has `rpc`.
 *
 * ```ts
 * const Booking = createComponent(loadAcme, 'booking'); // <Booking theme="dark" @booked="save">Loading…</Booking>
 * ```
 */
export function createComponent<Definition, Name extends NameOf<Definition>>(
  load: () => TypedSdk<Definition> | Sdk,
  name: Name,
): WidgetComponent<ComponentProps<Definition, Name>, MountedWidget<Definition, Name>> {
  return defineComponent(
    (_props, { attrs, slots, expose }) => {
      const container = shallowRef<Element>();
      const rpc = shallowRef<unknown>(null);
      let render: Render | undefined;
      const update = followAttrs(attrs, (props) => {
        render ??= bindContainer(load, name, container.value as Element, {
          onWidget: (widget) => (rpc.value = widget),
        });
        render(props);
      });
      // `<KeepAlive>` takes the container out of the page, and back.
      onActivated(update);
      expose({ rpc });
      // Vue owns what is in the inner element, and the SDK what is beside it.
      return () =>
        h(
          'div',
          { ...Object.fromEntries(Object.entries(attrs).filter(isForElement)), ref: container },
          h('div', slots.default?.()),
        );
    },
    { name, inheritAttrs: false },
  ) as never;
}

/**
 * Makes a component that loads a vendor's script, and whose props tell the widgets who the visitor is. Another `user`
 * signs the last one out, as does removing the component.
 */
export function createSessionComponent<Definition>(
  load: () => TypedSdk<Definition> | Sdk,
): DefineSetupFnComponent<SessionProps<Definition>> {
  return defineComponent(
    (_props, { attrs }) => {
      const session = createSession(load);
      // A `user` that is undefined still shows that this session says who the visitor is.
      const unset = (): Props => Object.fromEntries(Object.keys(attrs).map((key) => [camelCase(key), undefined]));
      followAttrs(attrs, (props) => session.render({ ...unset(), ...props }));
      onUnmounted(session.remove);
      return () => null;
    },
    { name: 'XdmSession', inheritAttrs: false },
  ) as never;
}
