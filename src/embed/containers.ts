import type { Fields } from '../base/kinds';
import type { RpcInstance } from '../rpc/rpc';
import { spareFrames } from './adopt';
import { findCopies } from './copies';
import { createDeclarations } from './declarations';
import {
  mountWidget,
  type Handover,
  type Mount,
  type MountContext,
  type UnmountReason,
  type WidgetReport,
} from './mount';
import { fold, matchName } from './names';
import { createPageWatcher } from './page-watcher';
import { createStreakCounter } from './streak';
import { isSameData, type HostClass, type MountListener, type Widget, type WidgetDefinition } from './widget';

type Place = Element | ShadowRoot;
type Departure = [Widget, Handover | undefined];

/** The widgets on the page: one a container, following the page as containers come and go. */
export interface Containers {
  mount(name: unknown, container: Place, options: Fields, listener?: MountListener): Promise<RpcInstance>;
  unmount(container: Place): void;
  /** The overlay around this container has opened or closed. The host script of 0.2.0 has no such member. */
  toggled?(container: Place): void;
  debug(): WidgetReport[];
  /** Mounts the containers that the page declares, now and from now on. */
  watch(): void;
}

const isSameWidget = (widget: Widget, name: string, options: Fields): boolean =>
  widget.name === name && isSameData(widget.options, options);

// The nodes of a frame that was removed still call themselves connected.
const isInPage = (container: Place): boolean => container.isConnected && !!container.ownerDocument.defaultView;

export function createContainers(
  Host: HostClass,
  namespace: string,
  definitions: Record<string, WidgetDefinition>,
  onError: (error: unknown) => void,
  onTopic: (topic: string, data: unknown) => void,
): Containers {
  const prefix = namespace.toLowerCase();
  const declarations = createDeclarations(prefix);
  const watcher = createPageWatcher(declarations.attribute, scan);
  const mounts = new Map<Place, Mount>();
  const context: MountContext = {
    countFrame: createStreakCounter(),
    isLogging: false,
    onTopic({ container, name }, topic, data) {
      onTopic(topic, data);
      announce(container, topic, { name, data });
    },
    onReady: ({ container, name }, widget) => announce(container, 'ready', { name, widget }),
    onError: ({ container, name }, error) => fail(container, name, error),
  };

  function announce(container: Place, type: string, detail: object): void {
    container.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, composed: true, detail }));
  }

  function fail(container: Place, name: unknown, error: unknown): void {
    announce(container, 'error', { name, error });
    onError(error);
  }

  function unmount(container: Place, reason: UnmountReason): Handover | undefined {
    const mounted = mounts.get(container);
    mounts.delete(container);
    return mounted?.unmount(reason);
  }

  /** `departed` are widgets whose containers just left. A container that is a copy of one carries on from it. */
  function mount(
    typedName: unknown,
    container: Place,
    options: Fields,
    departed: Departure[],
    listener?: MountListener,
  ): Mount {
    const name = matchName(definitions, typedName, 'widget');
    const current = mounts.get(container);
    if (current?.isSound() && current.widget.name === name && current.update(options)) return current;
    const room = unmount(container, 'replaced')?.room;
    const [, handover = { room }] = departed.find(([widget]) => isSameWidget(widget, name, options)) ?? [];
    const definition = definitions[name] as WidgetDefinition;
    const mounted = mountWidget({ Host, prefix, name, definition, container, options, listener }, context, handover);
    mounts.set(container, mounted);
    watchMount(mounted);
    return mounted;
  }

  function mountDeclared(container: Place, departed: Departure[]): void {
    const current = mounts.get(container)?.widget;
    // A live widget keeps what a command gave it, such as callbacks.
    const updated = current?.definition.live && declarations.applyChanges(container, current.options);
    const [name, options] = declarations.read(container);
    if (name === undefined) return void unmount(container, 'asked');
    try {
      mount(name, container, updated && fold(name) === fold(current.name) ? updated : options, departed);
    } catch (error) {
      unmount(container, 'asked');
      fail(container, name, error);
    }
  }

  function watchMount({ widget: { container }, iframe }: Mount): void {
    const frame = iframe();
    watcher.watchTreesAbove(container);
    if (declarations.isDeclared(container)) watcher.watchAttributes(container);
    // It may be in a shadow root of the container.
    if (frame?.isConnected) watcher.watchTreesAbove(frame);
    if (frame) watcher.watchAttributes(frame, ['src', 'srcdoc']);
  }

  function scan(): void {
    const departed: Departure[] = [];
    for (const [container, { widget }] of mounts) {
      if (isInPage(container)) continue;
      departed.push([{ ...widget }, unmount(container, 'left')]);
      declarations.forget(container);
    }
    // Watching comes first, since a listener for what follows may change the page.
    watcher.watchTreesAbove(document);
    for (const container of new Set([...mounts.keys(), ...declarations.all()])) {
      if (declarations.isDeclared(container)) watcher.watchAttributes(container);
      if (declarations.hasChanged(container, mounts.get(container)?.isLive())) mountDeclared(container, departed);
      const mounted = mounts.get(container);
      mounted?.inspect();
      if (mounted) watchMount(mounted);
    }
    for (const { container, isOf, clear } of findCopies(prefix)) {
      if (mounts.has(container)) continue;
      const [original] = departed.find(([widget]) => isOf(widget.container)) ?? [];
      if (original) mount(original.name, container, original.options, departed);
      else clear();
    }
  }

  return {
    mount(name, container, options, listener) {
      mounts.get(container)?.inspect();
      const known = matchName(definitions, name, 'widget');
      const [declared, attributes] = declarations.read(container);
      const addsToAttributes = definitions[known]?.live && fold(declared) === fold(known);
      return mount(
        known,
        container,
        addsToAttributes ? { ...attributes, ...options } : options,
        [],
        listener,
      ).connected();
    },
    unmount(container) {
      unmount(container, 'asked');
      // A container that the page declares must not come straight back.
      const [declared] = declarations.read(container);
      // Nor does it matter whether this command came before the first scan.
      for (const [name, definition] of Object.entries(definitions))
        if (declared !== undefined && fold(name) === fold(declared))
          for (const frame of spareFrames({ container, prefix, definition })) frame.remove();
    },
    toggled: (container) => mounts.get(container)?.followVisibility(),
    debug() {
      context.isLogging = true;
      return [...mounts.values()].map((mounted) => mounted.debug());
    },
    watch: scan,
  };
}
