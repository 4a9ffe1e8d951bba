/* The site owner's side of overlays: the commands and the click triggers. */
import { check, checkOptional } from '../../base/checks';
import type { Fields } from '../../base/kinds';
import { listen } from '../../base/listen';
import { NativePromise, noop } from '../../base/promises';
import { whenParsed } from '../../dom/parsed';
import type { SdkParts } from '../../embed/display';
import { createOverlay, type Overlay } from '../engine/overlay';

const INTENTS = ['pointerover', 'focusin'];

export function install(sdk: SdkParts): void {
  const { prefix, widgets, addCommand, announce, matchName, optionsOf } = sdk;
  const attribute = `data-${prefix}-open`;
  const displayed = Object.fromEntries(Object.entries(widgets).filter(([, { display }]) => display?.install));
  const overlays = new Map<string, Overlay>();
  /** Those that were loaded for a trigger that the visitor has not clicked. */
  const hovered = new Set<Overlay>();
  const parsed = new NativePromise<void>((resolve) => whenParsed(resolve));
  let waiting = 0;

  function overlayOf(typed: unknown): Overlay {
    const name = matchName(widgets, typed, 'widget');
    check(displayed[name], `widgets.${name}.display`, 'given for it to open, as in "display: modal()"');
    if (!overlays.has(name)) overlays.set(name, createOverlay(sdk, name));
    return overlays.get(name) as Overlay;
  }

  /** Runs `task` once there is a body, and after any that came before it. */
  function inTurn(task: () => unknown): unknown {
    if (document.body && !waiting) return task();
    waiting++;
    return parsed.then(() => (waiting--, task()));
  }

  function open(overlay: Overlay, opener?: HTMLElement): Promise<unknown> {
    if (hovered.delete(overlay)) overlay.give('trigger', {});
    return overlay.open(opener);
  }

  function addOverlayCommand(name: string, run: (overlay: Overlay) => unknown): void {
    addCommand(name, (typed: unknown, options?: Fields) => {
      checkOptional({ options }, 'object', ['options']);
      const overlay = overlayOf(typed);
      if (options && name !== 'close') {
        overlay.give('command', { ...options });
        hovered.delete(overlay);
      }
      return inTurn(() => run(overlay));
    });
  }

  /** Calls `act` for each such event on a trigger. It has no caller, so a failure is announced. */
  function onTrigger(type: string, act: (trigger: HTMLElement, event: MouseEvent) => unknown): void {
    const hear = async (event: MouseEvent): Promise<unknown> => {
      const trigger = (event.composedPath() as HTMLElement[]).find((node) => node.hasAttribute?.(attribute));
      return trigger && act(trigger, event);
    };
    // On the way down, since sites stop events on the way up.
    listen(window, type, (event: MouseEvent) => hear(event).catch(announce), true);
  }

  const triggerOptions = (trigger: HTMLElement): Fields => optionsOf(trigger, `${prefix}Open`);

  /** Never once it is loaded: hovering another trigger must not cost the visitor a draft. */
  function onIntent(name: string, trigger?: HTMLElement): void {
    const overlay = displayed[name]?.preload && overlayOf(name);
    if (!overlay || overlay.isLoaded()) return;
    if (trigger) {
      overlay.give('trigger', triggerOptions(trigger));
      hovered.add(overlay);
    }
    overlay.load().catch(announce);
  }

  function addLauncher(name: string): void {
    const overlay = overlayOf(name);
    const launcher = overlay.launcher as HTMLElement;
    overlay.attach();
    listen(launcher, 'click', () => (overlay.isOpen() ? overlay.close() : open(overlay, launcher).catch(announce)));
    for (const type of INTENTS) listen(launcher, type, () => onIntent(name));
  }

  for (const [name, { preload }] of Object.entries(displayed))
    check(!preload || preload === 'intent', `widgets.${name}.preload`, '"intent" or false');

  addOverlayCommand('open', open);
  addOverlayCommand('close', (overlay) => overlay.close());
  addOverlayCommand('preload', (overlay) => overlay.load().then(noop));
  for (const [command, hidden] of Object.entries({ hide: true, show: false })) {
    addCommand(command, (typed: unknown) => {
      for (const name of typed == null ? Object.keys(displayed) : [typed])
        overlayOf(name).launcher?.toggleAttribute('hidden', hidden);
    });
  }
  sdk.onReset?.((name) => {
    for (const [key, overlay] of overlays) if (!name || key === name) inTurn(overlay.reset);
  });

  onTrigger('click', (trigger, event) => {
    // The visitor wants the link itself, in a new tab.
    if (trigger.matches('a[href]') && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    const overlay = overlayOf(trigger.getAttribute(attribute));
    overlay.give('trigger', triggerOptions(trigger));
    hovered.delete(overlay);
    event.preventDefault();
    return overlay.open(trigger);
  });
  for (const type of INTENTS) {
    onTrigger(type, (trigger) => {
      try {
        onIntent(matchName(displayed, trigger.getAttribute(attribute), 'widget'), trigger);
      } catch {
        // A misspelt name or a bad attribute is reported on a click, not on every hover.
      }
    });
  }
  whenParsed(() => {
    for (const [name, { display }] of Object.entries(displayed)) if (display?.mode === 'launcher') addLauncher(name);
  });
}
