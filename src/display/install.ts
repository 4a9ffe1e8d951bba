/* The site owner's side of overlays: the commands and the click triggers. */
import { check, checkOptional } from '../base/checks';
import type { Fields } from '../base/kinds';
import { listen } from '../base/listen';
import { NativePromise, noop } from '../base/promises';
import { whenParsed } from '../dom/parsed';
import type { SdkParts } from '../embed/display';
import { createOverlay, type Overlay } from './overlay';

const INTENTS = ['pointerover', 'focusin'];

export function install(sdk: SdkParts): void {
  const { prefix, widgets, addCommand, announce, matchName, optionsOf } = sdk;
  const attribute = `data-${prefix}-open`;
  const displayed = Object.fromEntries(Object.entries(widgets).filter(([, { display }]) => display?.install));
  const overlays = new Map<string, Overlay>();
  const parsed = new NativePromise<void>((resolve) => whenParsed(resolve));

  function overlayOf(typed: unknown): Overlay {
    const name = matchName(widgets, typed, 'widget');
    check(displayed[name], `widgets.${name}.display`, 'given for it to open, as in "display: modal()"');
    if (!overlays.has(name)) overlays.set(name, createOverlay(sdk, name));
    return overlays.get(name) as Overlay;
  }

  function addOverlayCommand(name: string, run: (overlay: Overlay, options?: Fields) => unknown): void {
    addCommand(name, (typed: unknown, options?: Fields) => {
      checkOptional({ options }, 'object', ['options']);
      const task = (): unknown => run(overlayOf(typed), options ? { ...options } : undefined);
      return document.body ? task() : parsed.then(task);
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
  function onIntent(name: string, options?: Fields): void {
    if (displayed[name]?.preload && !overlayOf(name).isLoaded()) overlayOf(name).load(options).catch(announce);
  }

  function addLauncher(name: string): void {
    const overlay = overlayOf(name);
    const launcher = overlay.launcher as HTMLElement;
    listen(launcher, 'click', () =>
      overlay.isOpen() ? overlay.close() : overlay.open(undefined, launcher).catch(announce),
    );
    for (const type of INTENTS) listen(launcher, type, () => onIntent(name));
  }

  for (const [name, { preload }] of Object.entries(displayed))
    check(!preload || preload === 'intent', `widgets.${name}.preload`, '"intent" or false');

  addOverlayCommand('open', (overlay, options) => overlay.open(options));
  addOverlayCommand('close', (overlay) => overlay.close());
  addOverlayCommand('preload', (overlay, options) => overlay.load(options).then(noop));

  onTrigger('click', (trigger, event) => {
    // The visitor wants the link itself, in a new tab.
    if (trigger.matches('a[href]') && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    const overlay = overlayOf(trigger.getAttribute(attribute));
    event.preventDefault();
    return overlay.open(triggerOptions(trigger), trigger);
  });
  for (const type of INTENTS) {
    onTrigger(type, (trigger) => {
      try {
        onIntent(matchName(displayed, trigger.getAttribute(attribute), 'widget'), triggerOptions(trigger));
      } catch {
        // A misspelt name is reported on a click, not on every hover.
      }
    });
  }
  whenParsed(() => {
    for (const [name, { display }] of Object.entries(displayed)) if (display?.mode === 'launcher') addLauncher(name);
  });
}
