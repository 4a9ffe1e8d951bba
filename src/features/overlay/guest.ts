import { findLayers } from '../layers/find';
import { listen, stopAll } from '../../base/signals';
import { isFramedGuest } from '../../connection/config';
import type { Part } from '../../connection/feature';

/** Keys do not leave a frame, so the guest tells an overlay of an Escape that the page had no use for. */
export const escapeGuest: Part = (plan) => {
  const { config, dialect } = plan;
  if (dialect || !isFramedGuest(config)) return;

  return ({ lifecycle, notify }) => {
    let closesLayer = false;
    const isEscape = ({ key, isComposing, repeat }: KeyboardEvent): boolean =>
      key === 'Escape' && !isComposing && !repeat;

    // Most dialogs and menus close without marking the key as used.
    function before(event: KeyboardEvent): void {
      const trees = event.composedPath().filter((node) => node === document || node instanceof ShadowRoot);
      closesLayer = isEscape(event) && (!!plan.hasOpenLayer?.() || findLayers(trees as ShadowRoot[]).length > 0);
    }

    function after(event: KeyboardEvent): void {
      // The window may have listeners after ours.
      if (isEscape(event) && !closesLayer)
        setTimeout(() => !event.defaultPrevented && lifecycle.state === 'open' && notify('rpc.escape'));
    }

    const stops = [listen(window, 'keydown', before, true), listen(window, 'keydown', after)];
    return () => stopAll(stops);
  };
};
