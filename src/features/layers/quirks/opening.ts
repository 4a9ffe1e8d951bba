/* The quirks that act in the very event that opens a layer. They cannot wait for code that is fetched. */
import type { SizedPage } from '../../size/room';
import { preventDialogFocusScroll, preventFocusScroll } from './focus';
import { overrideViewportOnPress, type ViewportOverride } from './viewport-override';

/** What they ask of the layers, or of what stands in for those. */
export interface LayerFacts {
  /** It was an open layer at the last measurement. */
  isKnown(element: Element): boolean;
  /** It was not on show at the last measurement. */
  isUnseen(box: Element): boolean;
  isCovering(): boolean;
  /** The layers' code is on its way. */
  isAwaited(): boolean;
  onOverrideExpired(): void;
}

export function shieldOpening({ input, canGrow, signal }: SizedPage, facts: () => LayerFacts): ViewportOverride {
  preventFocusScroll(
    (element) => facts().isKnown(element),
    (box) => facts().isUnseen(box),
    signal,
  );
  preventDialogFocusScroll(signal);
  return overrideViewportOnPress(
    () => canGrow() && !facts().isCovering(),
    () => input.isPointerDown() || facts().isAwaited(),
    () => facts().onOverrideExpired(),
    signal,
  );
}
