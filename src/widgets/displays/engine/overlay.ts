import { RpcError } from '../../../base/errors';
import { NativePromise, noop } from '../../../base/promises';
import { listen } from '../../../base/signals';
import type { Fields } from '../../../base/values';
import type { RpcInstance } from '../../../connection/types';
import { INVALID_PARAMS } from '../../../core/protocol';
import { whenParsed } from '../../../dom/tree';
import { ESCAPE } from '../../../features/overlay/protocol';
import type { Source } from '../../options/store';
import type { MountListener, SdkParts } from '../../seam';
import type { Overlay, Shell } from '../seam';
import { createDialogController } from './dialog';
import { createView } from './view';

let waiting = 0;

/** Runs `task` once there is a body, and after any that came before it. */
function withBody<T>(task: () => T): T | Promise<T> {
  if (document.body && !waiting) return task();
  waiting++;
  return new NativePromise<void>((resolve) => whenParsed(resolve)).then(() => (waiting--, task()));
}

export function createOverlay({ prefix, containers, announce }: SdkParts, shell: Shell): Overlay {
  const { name, isOpen } = shell;
  const view = createView(prefix, shell);
  const dialogController = createDialogController(shell, view, dismiss, () => containers.toggled(view.body));
  let isLoaded = false;
  /** It was loaded for a trigger that the visitor has not clicked. */
  let isForHover = false;
  /** The visitor or the site has closed it, so only they may open it again. */
  let isDismissed = false;

  function emit(type: string, detail?: object): void {
    document.dispatchEvent(new CustomEvent(`${prefix}:${type}`, { bubbles: true, detail: { name, ...detail } }));
  }

  function close(result?: unknown): void {
    if (!isOpen()) return;
    dialogController.hide();
    emit('close', { result });
  }

  function dismiss(): void {
    isDismissed = true;
    close();
  }

  function openWidget(): void {
    if (!isDismissed && !shell.launcher?.hidden) show(undefined, true);
  }

  function setBadge(typed: unknown): void {
    const count = Number(typed ?? 0);
    if (!Number.isInteger(count) || count < 0)
      throw new RpcError(INVALID_PARAMS, '"count" must be a whole number, 0 or more.');
    view.setBadge(count);
  }

  function show(opener?: HTMLElement, isUnasked?: boolean): void {
    if (isOpen()) return;
    dialogController.show(opener, isUnasked);
    emit('open');
  }

  const listener: MountListener = {
    methods: { openWidget, closeWidget: close, setBadge, [ESCAPE]: () => isOpen() && dismiss() },
    onNewFrame() {
      view.setBadge(0);
      view.setFailed(false);
    },
    onReady: () => view.setFailed(false),
    isOpen,
    onShow: dialogController.focusFrame,
    onError: () => view.setFailed(true),
  };

  function give(source: Source, options: Fields): void {
    containers.optionsOfOverlay(name).give(source, options);
    isForHover = false;
  }

  function load(): Promise<RpcInstance> {
    isLoaded = true;
    shell.attach();
    view.setFailed(false);
    return containers.mount(name, view.body, undefined, listener);
  }

  const open = async (opener?: HTMLElement, isUnasked?: boolean): Promise<RpcInstance> =>
    withBody(() => {
      const connected = load();
      isDismissed = false;
      show(opener, isUnasked);
      return connected;
    });

  shell.onReturn = () => isLoaded && load().catch(announce);
  listen(view.close, 'click', dismiss);
  listen(view.retry, 'click', () => {
    view.dialog.focus();
    load().catch(announce);
  });

  return {
    give: (options) => give('command', options),
    open(opener, attributes) {
      if (attributes || isForHover) give('trigger', attributes ?? {});
      return open(opener);
    },
    reopen: () => open(undefined, true),
    preload: () => withBody(() => load().then(noop)),
    preloadOnIntent(attributes) {
      // Another trigger's options would reload the widget, and lose what the visitor has typed.
      if (isLoaded) return;
      if (attributes) give('trigger', attributes);
      isForHover = !!attributes;
      withBody(load).catch(announce);
    },
    close: () => withBody(dismiss),
    reset() {
      // A command that waited for the dialog may have given options since the visitor signed out.
      containers.optionsOfOverlay(name).reset();
      return withBody(() => {
        isLoaded = isDismissed = false;
        // An `open` that waited for the body may have made one since.
        containers.unmount(view.body);
        view.setBadge(0);
        close();
      });
    },
  };
}
