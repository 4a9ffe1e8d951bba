import { check } from '../../../base/checks';
import { defer, later, NativePromise, noop, type Deferred } from '../../../base/promises';
import { listen } from '../../../base/signals';
import type { Fields, Handler } from '../../../base/values';
import type { Additions } from '../../../connection/feature';
import type { RpcInstance } from '../../../connection/types';
import { whenParsed } from '../../../dom/tree';
import { ESCAPE } from '../../../features/overlay/protocol';
import { emitAt } from '../../declared';
import { topicsOf } from '../../definition';
import type { Source } from '../../options/store';
import type { MountListener, SdkParts } from '../../seam';
import type { Outcome } from '../../typed-sdk';
import type { Overlay, Shell } from '../seam';
import { createDialogController } from './dialog';
import { readCount, readDisplay, readQuestion } from './requests';
import { openTabIfCramped } from './tab';
import { createView } from './view';

// Milliseconds for which a frame that was replaced in the middle of a flow may still give its result.
const LONGEST_RESULT = 60_000;
// Milliseconds from a page's load event. A page that has no guest by then is taken to be someone else's.
const TIME_TO_CONNECT = 300;

let waiting = 0;

/** Runs `task` once there is a body, and after any that came before it. */
function withBody<T>(task: () => T): T | Promise<T> {
  if (document.body && !waiting) return task();
  waiting++;
  return new NativePromise<void>((resolve) => whenParsed(resolve)).then(() => (waiting--, task()));
}

/** What is known of the guest in one frame. */
interface Flow {
  rpc?: RpcInstance;
  /** What to ask a visitor who wants to leave. */
  question?: string | undefined;
  /** It was run, held, or in use when its options changed, and has not finished. */
  mayGiveResult?: boolean;
  /** It was run or held, or gave a result. A new frame with the same options could take the payment, or give the result, again. */
  isOnce?: boolean;
  /** Ends the wait of a frame that has been replaced. */
  release?(): void;
}

export function createOverlay({ prefix, widgets, containers, announce }: SdkParts, shell: Shell): Overlay {
  const { name, isOpen } = shell;
  const view = createView(prefix, shell);
  const onToggle = (): void => containers.toggled(container());
  const dialog = createDialogController(shell, view, { dismiss, leave, onToggle });
  const replaced = new Set<Flow>();
  let flow: Flow = {};
  let running: Deferred<Outcome> | undefined;
  /** Where the widget is, if this page is too small for a dialog. */
  let tab: Window | undefined;
  let isLoaded = false;
  /** It was loaded for a trigger that the visitor has not clicked. */
  let isForHover = false;
  /** The visitor or the site has closed it, so only they may open it again. */
  let isDismissed = false;
  /** The site is opening it, with options that must not wait. */
  let isOpening = false;

  const container = (): HTMLElement => tab?.document.body ?? view.body;

  function emit(type: string, detail?: object): void {
    // A vendor's own topic may have the name.
    if (!topicsOf(widgets[name] ?? {}).includes(type)) emitAt(document, prefix, type, { name, ...detail });
  }

  function close(reason: Outcome['reason'], result?: unknown): void {
    const ended = running;
    if (!isOpen()) return;
    running = undefined;
    isDismissed ||= reason !== 'finished';
    view.ask();
    view.setDisplay({});
    if (tab) {
      const left = tab;
      containers.unmount(container());
      tab = undefined;
      shell.setOpen(false);
      left.close();
    } else dialog.hide();
    // Options may have waited for this.
    containers.refresh();
    ended?.resolve({ reason, result });
    emit('close', { reason, result });
  }

  const closeForSite = (): void => close(flow.question ? 'abandoned' : 'closed');

  /** `isOnPurpose` is for the close button and Escape. */
  function dismiss(isOnPurpose?: boolean): void {
    if (!flow.question) close('dismissed');
    else if (isOnPurpose && isOpen()) view.ask(view.isAsking() ? undefined : flow.question);
  }

  /** The route has changed. */
  function leave(): void {
    if (!flow.question || !shell.host.isConnected) closeForSite();
  }

  function show(opener?: HTMLElement, isUnasked?: boolean): void {
    if (isOpen()) return;
    if (tab) shell.setOpen(true);
    else dialog.show(opener, isUnasked);
    emit('open');
  }

  function methodsFor(isCurrent: () => boolean): Additions['methods'] {
    const own: Flow = (flow = {});
    const ifCurrent =
      (method: Handler): Handler =>
      (value) =>
        isCurrent() ? method(value) : undefined;
    return {
      closeWidget(result?: unknown) {
        own.question = undefined;
        own.mayGiveResult = false;
        own.isOnce ||= result !== undefined;
        // The site may act on the result by closing it or by running it again.
        if (isCurrent()) close('finished', result);
        if (result !== undefined) emit('result', { result });
        // After the answer has left.
        if (own.release) setTimeout(own.release);
      },
      holdOpen(question: unknown) {
        own.question = readQuestion(question);
        if (question) own.mayGiveResult = own.isOnce = true;
        if (isCurrent() && view.isAsking()) view.ask(own.question);
      },
      openWidget: ifCurrent(() => void (isDismissed || shell.launcher?.hidden || show(undefined, true))),
      setBadge: ifCurrent((count) => view.setBadge(readCount(count))),
      setDisplay: ifCurrent((display) => view.setDisplay(readDisplay(display))),
      [ESCAPE]: ifCurrent(() => dismiss(true)),
    };
  }

  const listener: MountListener = {
    methodsFor,
    isOpen,
    putsOffReload() {
      if (isOpening || !(isOpen() || flow.isOnce)) return false;
      flow.mayGiveResult ||= isOpen();
      return true;
    },
    awaitResult() {
      const ended = flow;
      if (!ended.mayGiveResult || !ended.rpc) return;
      const { promise, resolve } = defer<void>();
      ended.release = resolve;
      replaced.add(ended);
      setTimeout(resolve, LONGEST_RESULT);
      return promise.then(() => void replaced.delete(ended));
    },
    onNewFrame() {
      flow.rpc = flow.question = undefined;
      view.ask();
      view.setBadge(0);
      view.setAway(false);
      view.setFailed(false);
    },
    onReady(rpc) {
      flow.rpc = rpc;
      if (running) flow.mayGiveResult = flow.isOnce = true;
      view.setAway(false);
      view.setFailed(false);
    },
    onShow: dialog.focusFrame,
    onError(error) {
      const failed = !flow.rpc && running;
      view.setFailed(true, !!failed);
      if (!failed) return;
      running = undefined;
      failed.reject(error);
      // The site has stopped waiting, so no guest may turn up and take a payment.
      later(() => running || containers.unmount(container()));
    },
  };

  function give(source: Source, options: Fields): void {
    containers.optionsOfOverlay(name).give(source, options);
    isForHover = false;
  }

  function load(): Promise<RpcInstance> {
    isLoaded = true;
    shell.attach();
    view.setFailed(false);
    return containers.mount(name, container(), undefined, listener);
  }

  function openNow(opener?: HTMLElement, isUnasked?: boolean): Promise<RpcInstance> {
    if (!isOpen() && !isUnasked) {
      tab = openTabIfCramped(shell.title, () => close(flow.question ? 'abandoned' : 'dismissed'));
      if (tab) containers.unmount(view.body);
    }
    isOpening = !flow.question;
    const connected = load();
    isOpening = isDismissed = false;
    show(opener, isUnasked);
    return connected;
  }

  const open = async (opener?: HTMLElement, isUnasked?: boolean): Promise<RpcInstance> =>
    withBody(() => openNow(opener, isUnasked));

  function run(options: Fields): Promise<Outcome> {
    // A second click on "Pay" must not end the payment that is under way.
    check(!isOpen() || !flow.question, name, 'closed before it is run again, since its guest holds it open');
    closeForSite();
    containers.renew(view.body);
    give('command', options);
    const { promise } = (running = defer());
    openNow().catch(noop);
    return promise;
  }

  shell.onReturn = () => isLoaded && load().catch(announce);
  listen(view.close, 'click', () => dismiss(true));
  listen(view.leave, 'click', () => close('abandoned'));
  listen(view.retry, 'click', () => {
    view.dialog.focus();
    load().catch(announce);
  });
  listen(
    view.body,
    'load',
    () => setTimeout(() => view.setAway(flow.rpc?.state === 'connecting'), TIME_TO_CONNECT),
    undefined,
    true,
  );

  return {
    give: (options) => give('command', options),
    open(opener, attributes) {
      if (attributes || isForHover) give('trigger', attributes ?? {});
      return open(opener);
    },
    run: async (options) => withBody(() => run(options)),
    reopen: () => open(undefined, true),
    preload: () => withBody(() => load().then(noop)),
    preloadOnIntent(attributes) {
      // Another trigger's options would reload the widget, and lose what the visitor has typed.
      if (isLoaded) return;
      if (attributes) give('trigger', attributes);
      isForHover = !!attributes;
      withBody(load).catch(announce);
    },
    dismiss: () => dismiss(true),
    close: () =>
      withBody(() => {
        isDismissed = true;
        closeForSite();
      }),
    reset() {
      // A command that waited for the dialog may have given options since the visitor signed out.
      containers.optionsOfOverlay(name).reset();
      for (const { release } of replaced) release?.();
      return withBody(() => {
        // An `open` that waited for the body may have made one since.
        containers.unmount(container());
        view.setBadge(0);
        closeForSite();
        flow = {};
        isLoaded = isDismissed = false;
      });
    },
  };
}
