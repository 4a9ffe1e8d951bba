import { defineComponent, h, onActivated, onMounted, onUpdated, shallowRef, watch } from 'vue';
import type { DefineSetupFnComponent } from 'vue';
import { bindContainer, camelCase, type Props, type Render } from '../bindings/component';
import type { ComponentProps, MountedWidget, NameOf, Sdk, TypedSdk } from '../entries/for-bindings';
import { withPlainListeners } from './listeners';

type WidgetComponent<Given extends object, Widget> = new (
  ...props: ConstructorParameters<DefineSetupFnComponent<Given>>
) => InstanceType<DefineSetupFnComponent<Given>> & { rpc: Widget | null };

const isForElement = ([key]: [string, unknown]): boolean => key === 'class' || key === 'style';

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
      const values = shallowRef<unknown[]>();
      const readAttrs = withPlainListeners(attrs);
      let render: Render | undefined;

      function update(): void {
        const entries = Object.entries(readAttrs()).filter((entry) => !isForElement(entry));
        const props: Props = Object.fromEntries(entries.map(([key, value]) => [camelCase(key), value]));
        render ??= bindContainer(load, name, container.value as Element, {
          onWidget: (widget) => (rpc.value = widget),
        });
        render(props);
      }

      for (const hook of [onMounted, onUpdated]) hook(() => (values.value = Object.values(attrs)));
      // A reactive object can change with no render. `<KeepAlive>` takes the container out of the page, and back.
      watch(values, update, { deep: true, flush: 'post' });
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
