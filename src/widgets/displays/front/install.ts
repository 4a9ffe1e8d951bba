/* The site owner's side of overlays: the commands, the triggers and the launchers. */
import { check } from '../../../base/checks';
import { RpcError } from '../../../base/errors';
import { later, markHandled, noop } from '../../../base/promises';
import { listen } from '../../../base/signals';
import { USES_LAUNCHER, USES_PRELOAD, USES_REMEMBER } from '../../../base/uses';
import { isObject, type Fields } from '../../../base/values';
import { whenParsed } from '../../../dom/tree';
import { currentRoute, onEachRewrite, watchUrl } from '../../../dom/watch';
import type { WidgetDefinition } from '../../definition';
import { createTaskQueue } from '../../front/queue';
import type { SdkParts } from '../../seam';
import type { CreateOverlay, Overlay, Shell } from '../seam';
import { isPhone } from './elements';
import { keepInputPrivate, type Relayed } from './private-input';
import { readOpen, storeOpen } from './remembered';
import { createShell } from './shell';

const INTENTS = ['pointerover', 'focusin'];

/** Safari has no `requestIdleCallback`. */
function whenIdle(task: () => void): void {
  if (document.readyState !== 'complete') listen(window, 'load', () => whenIdle(task));
  else (self.requestIdleCallback ?? setTimeout)(task);
}

export function install(sdk: SdkParts, createOverlay?: CreateOverlay): void {
  const { prefix, widgets, addCommand, announce, matchName, optionsOf } = sdk;
  const attribute = `data-${prefix}-open`;
  const names = Object.keys(widgets).filter((name) => widgets[name]?.display);
  const shells = new Map<string, Shell>();
  const overlays = new Map<Shell, Overlay>();
  let page: AbortSignal;
  // A queue of their own, so that no other command waits for the dialog.
  const inOrder = createTaskQueue(fetchDialog);

  function fetchDialog(): Promise<void> | undefined {
    if (!createOverlay) return sdk.fetchDialog?.().then((fetched) => void (createOverlay = fetched as CreateOverlay));
  }

  function shellOf(typed: unknown): Shell {
    const name = matchName(widgets, typed);
    check(names.includes(name), `widgets.${name}.display`, 'given for it to open, as in "display: modal()"');
    if (!shells.has(name)) shells.set(name, createShell(prefix, name, widgets[name] as WidgetDefinition, page));
    return shells.get(name) as Shell;
  }

  function overlayOf(shell: Shell): Overlay {
    createOverlay ??= sdk.createOverlay as CreateOverlay | undefined;
    check(createOverlay, 'display', 'from the same entry as defineSdk');
    shell.setBusy(false);
    if (!overlays.has(shell)) overlays.set(shell, createOverlay(sdk, shell));
    return overlays.get(shell) as Overlay;
  }

  /** Runs `task` once the engine is there, in order with the site's commands. */
  function withOverlay(shell: Shell, task: (overlay: Overlay) => unknown): Promise<unknown> {
    for (const fetching of [sdk.fetchEngine?.(shell.name), fetchDialog()]) fetching?.catch(noop);
    return sdk.enqueue(() => inOrder(() => task(overlayOf(shell)), true), true);
  }

  /** An opening that waits for the engine is dropped if the visitor moves on. */
  function openSoon(shell: Shell, task: (overlay: Overlay) => unknown): Promise<unknown> {
    shell.showFailure();
    if (!sdk.fetchEngine && (createOverlay || !sdk.fetchDialog)) return withOverlay(shell, task);
    const route = currentRoute();
    // The page stays in use beside a launcher's panel, which outlasts a route but would take the keys.
    const isBeside = shell.launcher && !isPhone();
    let isWanted = true;
    const drop = (): void => shell.setBusy((isWanted = false));
    const checkRoute = (): unknown => !isBeside && route !== currentRoute() && drop();
    const waiting = new AbortController();
    watchUrl(checkRoute, waiting.signal);
    listen(window, 'keydown', ({ key }: KeyboardEvent) => key === 'Escape' && drop(), waiting.signal);
    listen(window, 'beforeinput', () => shell.launcher && drop(), waiting.signal);
    shell.setBusy(true);
    let hasCode = false;
    return withOverlay(shell, (overlay) => {
      hasCode = true;
      checkRoute();
      if (!isWanted) throw new RpcError('DESTROYED', `The visitor moved on before "${shell.name}" could open.`);
      return task(overlay);
    }).finally(() => {
      if (isWanted && !hasCode) shell.showFailure(() => onClick(shell, task));
      waiting.abort();
      shell.setBusy(false);
    });
  }

  /** A click that waits for the engine counts once. */
  function onClick(shell: Shell, task: (overlay: Overlay) => unknown): void {
    if (!shell.isBusy()) openSoon(shell, task).catch(announce);
  }

  function addLoadingCommand(action: 'open' | 'preload' | 'run', schedule: typeof withOverlay): void {
    const command = (typed: unknown, options?: Fields): unknown => {
      check(isObject(options ?? {}), 'options', 'an object');
      return schedule(shellOf(typed), (overlay) => {
        if (action === 'run') return overlay.run(options ?? {});
        if (options) overlay.give(options);
        return overlay[action]();
      });
    };
    addCommand(action, command, true);
  }

  /** Calls `act` for each such event on a trigger. It has no caller, so `onError` gets a failure. */
  function onTrigger(
    type: string,
    act: (shell: () => Shell, trigger: HTMLElement, event: MouseEvent) => unknown,
    onError: (error: unknown) => void,
  ): void {
    const handle = async (event: MouseEvent): Promise<unknown> => {
      const trigger = (event.composedPath() as HTMLElement[]).find((node) => node.hasAttribute?.(attribute));
      return trigger && act(() => shellOf(trigger.getAttribute(attribute)), trigger, event);
    };
    // In the capture phase, since sites stop events as they bubble.
    listen(window, type, (event: MouseEvent) => handle(event).catch(onError), page, true);
  }

  const attributesOf = (trigger: HTMLElement): Fields => optionsOf(trigger, `${prefix}Open`);

  /** The visitor may be about to open it. */
  async function preloadOnIntent(shell: Shell, attributes?: Fields): Promise<void> {
    for (const fetching of [sdk.fetchEngine?.(), fetchDialog()].map((one) => one && markHandled(one)))
      if (fetching) await fetching;
    if (USES_PRELOAD && widgets[shell.name]?.preload) overlayOf(shell).preloadOnIntent(attributes);
  }

  /** Opens or closes a launcher, as `remember` has stored it for this tab. */
  function restoreOpenState(shell: Shell): void {
    const wasOpen = readOpen(prefix).includes(shell.name);
    if (shell.settings.remember && wasOpen !== shell.isOpen() && !isPhone() && !shell.launcher?.hidden)
      withOverlay(shell, (overlay) => (wasOpen ? overlay.reopen() : overlay.close())).catch(announce);
  }

  function addLauncher(shell: Shell): void {
    const launcher = shell.launcher as HTMLElement;
    shell.attach();
    // The focus stays on the page until the panel opens, so that the panel can tell who takes it back.
    listen(launcher, 'mousedown', (event: Relayed<Event>) => event.detail.preventDefault());
    listen(launcher, 'click', () =>
      onClick(shell, (overlay) => (shell.isOpen() ? overlay.dismiss() : overlay.open(launcher))),
    );
    for (const type of INTENTS) listen(launcher, type, () => preloadOnIntent(shell).catch(noop));
    if (!USES_REMEMBER) return;
    // After the commands that are queued, which may sign the visitor out or hide it.
    later(() => restoreOpenState(shell));
    listen(window, 'pageshow', ({ persisted }: PageTransitionEvent) => persisted && restoreOpenState(shell), page);
  }

  for (const name of names)
    if (USES_PRELOAD && widgets[name]?.preload === 'idle')
      whenIdle(() => preloadOnIntent(shellOf(name)).catch(announce));

  addLoadingCommand('open', openSoon);
  addLoadingCommand('run', openSoon);
  addLoadingCommand('preload', withOverlay);
  addCommand('close', (typed: unknown) => inOrder(() => overlays.get(shellOf(typed))?.close(), false));
  for (const [command, hidden] of Object.entries({ hide: true, show: false })) {
    addCommand(command, (typed: unknown) => {
      for (const name of typed == null ? names : [typed]) shellOf(name).launcher?.toggleAttribute('hidden', hidden);
    });
  }
  sdk.onReset((reset) => {
    for (const shell of names.filter((name) => !reset || name === reset).map(shellOf)) {
      inOrder(() => overlays.get(shell)?.reset(), false).catch(announce);
      if (USES_REMEMBER && shell.settings.remember) storeOpen(prefix, shell.name, false);
    }
  });

  onEachRewrite((signal) => {
    page = signal;
    shells.clear();
    overlays.clear();
    keepInputPrivate((node) => [...shells.values()].some(({ host }) => host === node), page);
    onTrigger(
      'click',
      (findShell, trigger, event) => {
        // The visitor wants the link itself, in a new tab.
        if (trigger.matches('a[href]') && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
        const [shell, attributes] = [findShell(), attributesOf(trigger)];
        event.preventDefault();
        onClick(shell, (overlay) => overlay.open(trigger, attributes));
      },
      announce,
    );
    // A misspelt name, a bad attribute or a blocked engine is reported on a click, not on every hover.
    for (const type of INTENTS)
      onTrigger(type, (findShell, trigger) => preloadOnIntent(findShell(), attributesOf(trigger)), noop);
    whenParsed(() => {
      for (const name of names)
        if (USES_LAUNCHER && widgets[name]?.display?.mode === 'launcher') addLauncher(shellOf(name));
    });
  });
}
