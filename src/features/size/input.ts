/* The visitor's latest input, which tells whether they opened a layer, and from which control. */
import { noop } from '../../base/promises';
import { listen } from '../../base/signals';

// Milliseconds. A layer that opens this soon after an input is the visitor's doing.
const RECENT = 2000;
const CONTROLS = 'button,a,input,select,textarea,summary,label,[aria-haspopup],[role=combobox],[role=button]';

export interface Input {
  /** When the last press or key came. */
  pressedAt(): number;
  wasPressed(): boolean;
  wasPressedOrHovered(): boolean;
  /** A button is down, or a finger is on the screen. Whatever moves now changes what the release lands on. */
  isPointerDown(): boolean;
  /** The control that was last pressed or focused, and the one that was last hovered. */
  controls(): Element[];
  /** `listener` gets the path of each press of the pointer. */
  onPress(listener: (path: EventTarget[]) => void): void;
}

function controlOf(event: Event): Element | undefined {
  const path = (event.composedPath() as Element[]).filter((target) => target.matches);
  return path.find((target) => target.matches(CONTROLS)) ?? path[0];
}

export function watchInput(onRelease: () => void, signal: AbortSignal): Input {
  let onPress: (path: EventTarget[]) => void = noop;
  let [pressedAt, hoveredAt] = [-Infinity, -Infinity];
  let pressed: Element | undefined;
  let hovered: Element | undefined;
  let isPointerDown = false;

  function press(event: Event): void {
    // A script's press, such as ours for one on the site, has no release to wait for.
    if (!event.isTrusted && event.type === 'pointerdown') return;
    pressedAt = performance.now();
    if (event.type !== 'pointerdown') {
      // A menu that opens on the press may get the click, or its backdrop may.
      if (event.type === 'keydown' || !(event as MouseEvent).detail) pressed = controlOf(event);
      return;
    }
    pressed = controlOf(event);
    isPointerDown = true;
    onPress(event.composedPath());
  }

  function release(): void {
    if (isPointerDown) onRelease();
    isPointerDown = false;
  }

  function hover(event: Event): void {
    [hovered, hoveredAt] = [controlOf(event), performance.now()];
  }

  for (const type of ['pointerdown', 'click', 'keydown']) listen(window, type, press, signal, true);
  for (const type of ['pointerover', 'focusin']) listen(window, type, hover, signal, true);
  // A native `select` or context menu swallows `pointerup`, so whatever shows that the press is over counts too.
  for (const type of ['pointerup', 'pointercancel', 'change', 'keydown']) listen(window, type, release, signal, true);
  listen(window, 'pointermove', ({ buttons }: PointerEvent) => buttons || release(), signal, true);
  listen(window, 'blur', release, signal);
  return {
    pressedAt: () => pressedAt,
    wasPressed: () => performance.now() - pressedAt < RECENT,
    wasPressedOrHovered: () => performance.now() - Math.max(pressedAt, hoveredAt) < RECENT,
    isPointerDown: () => isPointerDown,
    controls: () => [pressed, hovered].filter((control): control is Element => !!control?.isConnected),
    onPress: (listener) => void (onPress = listener),
  };
}
