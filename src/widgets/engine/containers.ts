import { NativePromise } from '../../base/promises';
import type { Fields } from '../../base/values';
import { createDeclarations, createPageWatcher } from '../declared';
import type { WidgetDefinition } from '../definition';
import { matchName, normalizeName } from '../names';
import { hasChanged, type SdkOptions, type Source, type WidgetOptions } from '../options/store';
import type { Containers, Front, MountListener, Place } from '../seam';
import { createRemountCounter, findCopies } from './copies';
import { mountWidget, type Handover, type Mount, type MountContext, type UnmountReason } from './mount';
import { spareFrames } from './site-frame';
import { createWidget, type HostClass, type Widget } from './widget';

type RemovedWidget = [Widget, Handover | undefined];

// The nodes of a frame that was removed still call themselves connected.
const isInPage = (container: Place): boolean => container.isConnected && !!container.ownerDocument.defaultView;

export function createContainers(Host: HostClass, front: Front, sdkOptions: SdkOptions): Containers {
  const { prefix, widgets: definitions, untold, complain } = front;
  const declarations = createDeclarations(prefix);
  const watcher = createPageWatcher(declarations.attribute, scan);
  const mounts = new Map<Place, Mount>();
  /** Settles when the frames whose guests are clearing up have gone. */
  let leaving = NativePromise.resolve();
  const context: MountContext = {
    countFrame: createRemountCounter(),
    isLogging: false,
    onTopic({ container, name }, topic, data) {
      front.publish(topic, data);
      announce(container, topic, { name, data });
    },
    onReady: ({ container, name }, widget) => announce(container, 'ready', { name, widget }),
    onError: ({ container, name }, error) => fail(container, name, error),
    onUpdate: refresh,
    onLeaving(gone) {
      leaving = leaving.then(() => gone);
    },
  };

  function announce(container: Place, type: string, detail: object): void {
    container.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, composed: true, detail }));
  }

  function fail(container: Place, name: unknown, error: unknown): void {
    announce(container, 'error', { name, error });
    front.announce(error);
  }

  function unmount(container: Place, reason: UnmountReason): Handover | undefined {
    const mounted = mounts.get(container);
    mounts.delete(container);
    return mounted?.unmount(reason);
  }

  const widgetIn = (container: Place, name: string, options: WidgetOptions, listener?: MountListener): Widget =>
    createWidget({
      Host,
      prefix,
      untold,
      complain,
      name,
      definition: definitions[name] as WidgetDefinition,
      container,
      options,
      listener,
    });

  /**
   * Gives the widget a new frame. If an equal widget was just `removed`, it takes over that one's room and remount
   * count.
   */
  function load(
    { container, name, options, listener }: Pick<Widget, 'container' | 'name' | 'options' | 'listener'>,
    removed: RemovedWidget[] = [],
  ): Mount {
    const room = unmount(container, 'replaced')?.room;
    const widget = widgetIn(container, name, options, listener);
    const [, handover = { room }] =
      removed.find(([other]) => other.name === name && !hasChanged(other.resolved, widget.resolved)) ?? [];
    const mounted = mountWidget(widget, context, handover);
    mounts.set(container, mounted);
    watchMount(mounted);
    return mounted;
  }

  /** Brings a mounted widget up to date with its options. */
  function refresh(widget: Widget): void {
    const mounted = mounts.get(widget.container);
    const { container, name } = widget;
    try {
      if (mounted?.widget === widget && !mounted.takeOptions()) load(widget);
    } catch (error) {
      // The other widgets must still get theirs.
      fail(container, name, error);
    }
  }

  /**
   * Whether the container's attributes are options of this widget. On an element that does not declare it, they may be
   * meant for the site's own scripts.
   */
  function hasAttributesFor(container: Place, name: string): boolean {
    const declared = declarations.nameOf(container);
    return declared === undefined ? !!sdkOptions.typesOf(name) : normalizeName(declared) === normalizeName(name);
  }

  // An attribute that some script adds must not bring back a widget that the site has unmounted.
  const readChanges = (container: Place): Fields | undefined =>
    declarations.readChanges(container, mounts.has(container));

  /**
   * Follows a container's attributes, if they have changed. `copied` is the widget of the container that it is a copy
   * of.
   */
  function followAttributes(container: Place, removed: RemovedWidget[], copied?: Widget): void {
    const mounted = mounts.get(container)?.widget;
    const wasDeclared = declarations.wasDeclared(container);
    const attributes = readChanges(container);
    const typed = declarations.nameOf(container) ?? (wasDeclared ? undefined : (mounted ?? copied)?.name);
    if (!attributes && !copied) return;
    if (typed === undefined) return void unmount(container, 'asked');
    let kept: Widget | undefined;
    try {
      const name = matchName(definitions, typed, 'widget');
      kept = [mounted, copied].find((widget) => widget?.name === name);
      const options = kept?.options ?? sdkOptions.create(name);
      if (attributes && hasAttributesFor(container, name)) options.give('container', attributes);
      if (mounted && mounted === kept) refresh(mounted);
      else load({ container, name, options }, removed);
    } catch (error) {
      // A bad attribute leaves a mounted widget as it is.
      if (!kept) unmount(container, 'asked');
      fail(container, typed, error);
    }
  }

  function watchMount({ widget: { container, name }, iframe }: Mount): void {
    const frame = iframe();
    watcher.watchTreesAbove(container);
    if (declarations.nameOf(container) !== undefined || sdkOptions.typesOf(name)) watcher.watchAttributes(container);
    // It may be in a shadow root of the container.
    if (frame?.isConnected) watcher.watchTreesAbove(frame);
    if (frame) watcher.watchAttributes(frame, ['src', 'srcdoc']);
  }

  function scan(): void {
    const removed: RemovedWidget[] = [];
    for (const [container, { widget }] of mounts) {
      if (isInPage(container)) continue;
      removed.push([{ ...widget }, unmount(container, 'left')]);
      declarations.forget(container);
    }
    const copies = new Map<Place, Widget>();
    for (const { container, isOf, clear } of findCopies(prefix)) {
      const [original] = removed.find(([widget]) => isOf(widget.container)) ?? [];
      if (mounts.has(container) || (original && [...copies.values()].includes(original))) continue;
      if (original) copies.set(container, original);
      else if (declarations.nameOf(container) === undefined) clear();
    }
    // Watching comes first, since a listener for what follows may change the page.
    watcher.watchTreesAbove(document);
    for (const container of new Set([...mounts.keys(), ...copies.keys(), ...declarations.all()])) {
      if (declarations.nameOf(container) !== undefined) watcher.watchAttributes(container);
      followAttributes(container, removed, copies.get(container));
      const mounted = mounts.get(container);
      mounted?.inspect();
      if (mounted) watchMount(mounted);
    }
  }

  function optionsForCommand(container: Place, name: string, source: Source, given?: Fields): WidgetOptions {
    const current = mounts.get(container)?.widget;
    const isMounted = current?.name === name;
    const options = isMounted ? current.options : sdkOptions.create(name);
    const attributes = isMounted ? readChanges(container) : declarations.read(container);
    if (attributes && hasAttributesFor(container, name)) options.give('container', attributes);
    if (given) options.give(source, given);
    return options;
  }

  return {
    mount(typed, container, given, listener, source = 'command') {
      const name = matchName(definitions, typed, 'widget');
      const current = mounts.get(container);
      current?.inspect();
      const options = listener ? sdkOptions.ofOverlay(name) : optionsForCommand(container, name, source, given);
      const isKept = current?.widget.options === options && current.isUsable() && current.takeOptions();
      return (isKept ? current : load({ container, name, options, listener })).connected();
    },
    unmount(container) {
      unmount(container, 'asked');
      // A container that the page declares must not come straight back.
      const attributes = declarations.read(container);
      const name = Object.keys(definitions).find(
        (known) => normalizeName(known) === normalizeName(declarations.nameOf(container)),
      );
      if (!name) return;
      // The site's own frame goes too, even if no scan has adopted it yet.
      const options = sdkOptions.create(name);
      try {
        options.give('container', attributes);
      } catch {
        // A bad attribute must not stop an unmount.
      }
      for (const frame of spareFrames(widgetIn(container, name, options))) frame.remove();
    },
    toggled: (container) => mounts.get(container)?.followVisibility(),
    refresh: () => [...mounts.values()].forEach(({ widget }) => refresh(widget)),
    reset(name) {
      const chosen = [...mounts.values()].filter(({ widget }) => !name || widget.name === name);
      // All are reset before any is loaded, since loading can run the site's listeners.
      for (const { widget } of chosen) widget.options.reset();
      for (const { widget } of chosen) {
        if (!widget.listener) refresh(widget);
        else if (mounts.get(widget.container)?.widget === widget) unmount(widget.container, 'asked');
      }
      return leaving;
    },
    debug() {
      context.isLogging = true;
      return [...mounts.values()].map((mounted) => mounted.debug());
    },
    watch: scan,
  };
}
