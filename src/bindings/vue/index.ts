import { computed, defineComponent, h, onMounted, shallowRef, toValue, watch } from 'vue';
import type { ComputedRef, DefineSetupFnComponent, MaybeRefOrGetter } from 'vue';
import type { MethodsFor } from '../../connection/types';
import type { UntypedApi } from '../../core/types';
import {
  connect,
  identityOf,
  NOT_CONNECTED,
  type Binding,
  type Connection,
  type GuestConnection,
  type HostOptions,
  type WidgetOptions,
} from '../connect';
import { openGuest, openHost, type OpenRpc } from '../open';
import { withPlainListeners } from './listeners';

export { createComponent, createSessionComponent } from './create-component';
export type { Connection, HostOptions, WidgetOptions };

/** `rpc`, `state`, `error`, `data` and `context`, each as a ref. */
export type ConnectionRefs<Api> = { [Key in keyof Connection<Api>]: ComputedRef<Connection<Api>[Key]> };

/** `container` gives `undefined` for a guest, and `null` for a host that has no element yet. */
function useConnection<Api>(
  open: OpenRpc,
  options: () => WidgetOptions & HostOptions,
  container: () => Element | null | undefined,
): ConnectionRefs<Api> {
  const idle = NOT_CONNECTED as unknown as Connection<Api>;
  const connection = shallowRef(idle);
  let binding: Binding | undefined;
  // Never on a server, where nothing is mounted.
  onMounted(() => {
    watch(
      [container, () => identityOf(options())],
      ([element], _, onCleanup) => {
        if (element === null) return;
        const made = (binding = connect<Api>(open, options, element, (next) => (connection.value = next)));
        onCleanup(() => {
          made?.disconnect();
          connection.value = idle;
        });
      },
      { immediate: true, flush: 'post' },
    );
    watch(
      () => options().data,
      () => binding?.refresh(),
      { deep: true, flush: 'post' },
    );
  });
  return {
    rpc: computed(() => connection.value.rpc),
    state: computed(() => connection.value.state),
    error: computed(() => connection.value.error),
    data: computed(() => connection.value.data),
    context: computed(() => connection.value.context),
  };
}

/**
 * Hosts a widget in `container`, usually a template ref. Only a new `remote`, `html` or `channel` reloads
 * the frame, a changed `data` is sent as an update, and `methods` are always the latest.
 */
export function useWidget<Api = UntypedApi>(
  container: MaybeRefOrGetter<Element | null | undefined>,
  options: MaybeRefOrGetter<WidgetOptions>,
): ConnectionRefs<Api> {
  return useConnection<Api>(
    openHost,
    () => toValue(options),
    () => toValue(container) ?? null,
  );
}

/** Connects a guest to its host. Use it once in the app, and share the result with `provide`. */
export function useHost<Api = UntypedApi>(options?: MaybeRefOrGetter<HostOptions>): ConnectionRefs<Api>;
/** The same, typed by the widget's contract: `useHost<object, Booking>(options)`. */
export function useHost<Api, Contract>(
  options: MaybeRefOrGetter<HostOptions & MethodsFor<Contract>>,
): { [Key in keyof Connection<Api>]: ComputedRef<GuestConnection<Api, Contract>[Key]> };
export function useHost(options: MaybeRefOrGetter<HostOptions> = {}): object {
  return useConnection(
    openGuest,
    () => toValue(options),
    () => undefined,
  );
}

// Typed as Boolean where a bare attribute should mean true; the default keeps an absent one undefined.
const FLAG = { type: [Boolean, String, Object], default: undefined };
const LISTENERS = ['onReady', 'onLoad', 'onError', 'onResize'];
const PROPS: Record<keyof WidgetOptions, object | null> = {
  remote: null,
  html: null,
  props: null,
  origins: null,
  data: null,
  answers: null,
  share: null,
  channel: null,
  connectTimeout: null,
  methods: null,
  fallback: null,
  timeout: null,
  limits: null,
  onReady: null,
  onLoad: null,
  onError: null,
  onResize: null,
  lazy: FLAG,
  resize: FLAG,
  legacy: FLAG,
  overlap: FLAG,
  allowScroll: FLAG,
  allowViewport: FLAG,
  debug: FLAG,
};
// These belong in `props`. As props, `Rpc` says so; as attributes, they would land on our element and guard nothing.
const MISPLACED = ['sandbox', 'allow', 'referrerpolicy'];

const withExtraProps = (props: object): object => ({
  ...props,
  ...Object.fromEntries([...LISTENERS.map((name) => `${name}Once`), ...MISPLACED].map((name) => [name, null])),
});

/**
 * A widget as a component. It takes the options of `useWidget` as props, shows its slot while not
 * connected, and exposes `rpc`, `state` and `error` on its template ref.
 */
export const Widget: DefineSetupFnComponent<WidgetOptions> = /* @__PURE__ */ defineComponent(
  (props: WidgetOptions, { slots, expose }) => {
    const container = shallowRef<Element | null>(null);
    const connection = useWidget(container, withPlainListeners(props));
    expose(connection);
    // The frame gets an element of its own, whose children Vue never touches.
    return () =>
      h('div', [
        connection.state.value === 'open' ? null : slots.default?.(),
        h('div', { ref: container, key: 'frame' }),
      ]);
  },
  { name: 'XdmWidget', props: /* @__PURE__ */ withExtraProps(PROPS) as never },
);
