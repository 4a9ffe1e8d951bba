import { attempt, NativePromise } from '../../base/promises';
import { USES_EARLY_FRAMES } from '../../base/uses';
import type { Fields } from '../../base/values';
import { createPageObserver, datasetOf, emitAt, findDeclared, typedName } from '../declared';
import { findName, matchName, optionsOf } from '../names';
import { createWidgetOptions, hasChanged, type Source, type WidgetOptions } from '../options/store';
import type { Containers, Front, Place } from '../seam';
import { createRemountCounter, findCopies } from './copies';
import { mountWidget, type Handover, type Mount, type MountContext, type UnmountReason } from './mount';
import { dropEarlyFrame } from './placement';
import { spareFrames } from './site-frame';
import { createWidget, type Connect, type Widget, type WidgetRequest } from './widget';

type RemovedWidget = [Widget, Handover | undefined];

// The nodes of a frame that was removed still call themselves connected.
const isInPage = (container: Place): boolean => container.isConnected && !!container.ownerDocument.defaultView;

/** The host of a shadow root, or the frame of a document. */
function holderOf(root: Node): Element | null | undefined {
  if (root.nodeType === Node.DOCUMENT_NODE) return (root as Document).defaultView?.frameElement;
  if (root.nodeType === Node.DOCUMENT_FRAGMENT_NODE) return (root as ShadowRoot).host;
}

export function createContainers(connect: Connect, front: Front): Containers {
  const { prefix, widgets: definitions } = front;
  const nameKey = `${prefix}Widget`;
  const observe = createPageObserver(prefix, scan);
  /** The attributes of each container, as they were when last acted on. */
  const seen = new WeakMap<Place, DOMStringMap>();
  const overlayOptions = new Map<string, WidgetOptions>();
  const mounts = new Map<Place, Mount>();
  /** Settles when the frames whose guests are clearing up have gone. */
  let leaving = NativePromise.resolve();
  const context: MountContext = {
    connect,
    countFrame: createRemountCounter(),
    isLogging: false,
    onTopic({ container, name }, topic, data) {
      front.publish(topic, data);
      emitAt(container, prefix, topic, { name, data });
    },
    onReady: ({ container, name }, widget) => emitAt(container, prefix, 'ready', { name, widget }),
    onError: ({ container, name }, error) => fail(container, name, error),
    onUpdate: refresh,
    onLeaving(gone) {
      leaving = leaving.then(() => gone);
    },
  };

  function fail(container: Place, name: unknown, error: unknown): void {
    emitAt(container, prefix, 'error', { name, error });
    front.announce(error);
  }

  function unmount(container: Place, reason: UnmountReason): Handover | undefined {
    const mounted = mounts.get(container);
    mounts.delete(container);
    return mounted?.unmount(reason);
  }

  /**
   * Gives the widget a new frame. If an equal widget was just `removed`, it takes over that one's room and remount
   * count.
   */
  function load({ container, name, options, listener }: WidgetRequest, removed: RemovedWidget[] = []): Mount {
    const room = unmount(container, 'replaced')?.room;
    const widget = createWidget(front, { container, name, options, listener });
    const hasLostFrame = [...front.early].some(([other, early]) => early.name === name && !other.isConnected);
    const [, handover = { room, remountCount: hasLostFrame ? context.countFrame() : undefined }] =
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
    const declared = typedName(container, prefix);
    return declared === undefined ? !!definitions[name]?.options : findName(definitions, declared) === name;
  }

  /** Gives the container's options. From now on they count as acted on. */
  function read(container: Place): Fields {
    seen.set(container, { ...datasetOf(container) });
    return optionsOf(container, nameKey);
  }

  /** The same, if the container asks for something else than when it was last read. */
  function readChanges(container: Place): Fields | undefined {
    const [before, now] = [seen.get(container), datasetOf(container)];
    // An attribute that some script adds must not bring back a widget that the site has unmounted.
    const keys = [nameKey, ...Object.keys({ ...before, ...(mounts.has(container) && now) })];
    if (keys.some((key) => now[key] !== before?.[key])) return read(container);
  }

  /**
   * Follows a container's attributes, if they have changed. `copied` is the widget of the container that it is a copy
   * of.
   */
  function followAttributes(container: Place, removed: RemovedWidget[], copied?: Widget): void {
    const mounted = mounts.get(container)?.widget;
    const wasDeclared = seen.get(container)?.[nameKey] !== undefined;
    const attributes = readChanges(container);
    const typed = typedName(container, prefix) ?? (wasDeclared ? undefined : (mounted ?? copied)?.name);
    if (!attributes && !copied) return;
    if (typed === undefined) return void unmount(container, 'asked');
    let kept: Widget | undefined;
    try {
      const name = matchName(definitions, typed);
      kept = [mounted, copied].find((widget) => widget?.name === name);
      const options = kept?.options ?? createWidgetOptions(front, name);
      if (attributes && hasAttributesFor(container, name)) options.give('container', attributes);
      if (mounted && mounted === kept) refresh(mounted);
      else load({ container, name, options }, removed);
    } catch (error) {
      // A bad attribute leaves a mounted widget as it is.
      if (!kept) unmount(container, 'asked');
      fail(container, typed, error);
    }
  }

  function watchTreesAbove(node: Node): void {
    const root = node.getRootNode();
    const holder = root !== document && holderOf(root);
    observe(root, true);
    if (holder) watchTreesAbove(holder);
  }

  function watchMount({ widget: { container, name }, iframe }: Mount): void {
    const frame = iframe();
    watchTreesAbove(container);
    const hasAttributes = typedName(container, prefix) !== undefined || definitions[name]?.options;
    if (hasAttributes && container.nodeType === Node.ELEMENT_NODE) observe(container, false);
    // It may be in a shadow root of the container.
    if (frame?.isConnected) watchTreesAbove(frame);
    if (frame) observe(frame, false, ['src', 'srcdoc']);
  }

  function scan(): void {
    const removed: RemovedWidget[] = [];
    for (const [container, { widget }] of mounts) {
      if (isInPage(container)) continue;
      removed.push([{ ...widget }, unmount(container, 'left')]);
      seen.delete(container);
    }
    const copies = new Map<Place, Widget>();
    for (const { container, isOf, clear } of findCopies(front)) {
      const [original] = removed.find(([widget]) => isOf(widget.container)) ?? [];
      if (mounts.has(container) || (original && [...copies.values()].includes(original))) continue;
      if (original) copies.set(container, original);
      else if (typedName(container, prefix) === undefined) clear();
    }
    // Watching comes first, since a listener for what follows may change the page.
    watchTreesAbove(document);
    for (const container of new Set([...mounts.keys(), ...copies.keys(), ...findDeclared(prefix)])) {
      if (typedName(container, prefix) !== undefined) observe(container, false);
      followAttributes(container, removed, copies.get(container));
      const mounted = mounts.get(container);
      mounted?.inspect();
      if (mounted) watchMount(mounted);
    }
    if (USES_EARLY_FRAMES) for (const container of front.early.keys()) dropEarlyFrame(front, container);
  }

  function optionsForCommand(container: Place, name: string, source: Source, given?: Fields): WidgetOptions {
    const current = mounts.get(container)?.widget;
    const isMounted = current?.name === name;
    const options = isMounted ? current.options : createWidgetOptions(front, name);
    const attributes = isMounted ? readChanges(container) : read(container);
    if (attributes && hasAttributesFor(container, name)) options.give('container', attributes);
    if (given) options.give(source, given);
    return options;
  }

  function optionsOfOverlay(name: string): WidgetOptions {
    if (!overlayOptions.has(name)) overlayOptions.set(name, createWidgetOptions(front, name));
    return overlayOptions.get(name) as WidgetOptions;
  }

  return {
    optionsOfOverlay,
    mount(typed, container, given, listener, source = 'command') {
      const name = matchName(definitions, typed);
      const current = mounts.get(container);
      current?.inspect();
      const options = listener ? optionsOfOverlay(name) : optionsForCommand(container, name, source, given);
      const isKept = current?.widget.options === options && current.isUsable() && current.takeOptions();
      return (isKept ? current : load({ container, name, options, listener })).connected();
    },
    unmount(container) {
      unmount(container, 'asked');
      // A container that the page declares must not come straight back.
      const attributes = read(container);
      const name = findName(definitions, typedName(container, prefix) ?? '');
      if (!name) return;
      // The site's own frame goes too, even if no scan has adopted it yet.
      const options = createWidgetOptions(front, name);
      // A bad attribute must not stop an unmount.
      attempt(() => options.give('container', attributes));
      for (const frame of spareFrames(createWidget(front, { container, name, options }))) frame.remove();
    },
    renew: (container) => void unmount(container, 'replaced'),
    toggled: (container) => mounts.get(container)?.followVisibility(),
    refresh: () => [...mounts.values()].forEach(({ widget }) => refresh(widget)),
    reset(name) {
      const chosen = [...mounts.values()].filter(({ widget }) => !name || widget.name === name);
      // All are reset before any is loaded, since loading can run the site's listeners.
      for (const [key, options] of overlayOptions) if (!name || key === name) options.reset();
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
