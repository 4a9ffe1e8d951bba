/* The part of the guest's half that must be there from the start. stage.ts has the rest, which comes with the layers. */
import type { Additions, Side } from '../../connection/feature';
import type { Stage } from '../layers/stage';
import { CAN_OVERLAP, OVERLAP, OVERLAPPING, PRESS_OUTSIDE, type OverlapRequest, type ScreenPlace } from './protocol';

export interface OverlapStage extends Stage {
  /** The host has said where the screen is. `null` means that it has put the frame back. */
  setScreen(screen: ScreenPlace | null): void;
  /** The visitor has pressed the site. */
  dismiss(): void;
}

export interface StageLink {
  isAllowed(): boolean;
  send(request: OverlapRequest | null): void;
  /** Resolves once the frame is back in its place. */
  putBack(): Promise<unknown>;
}

export interface OverlapGuest extends Additions {
  /** Makes the stage for this connection. */
  use(createStage: (link: StageLink) => OverlapStage): Stage;
}

export function overlapGuest({ events, call, notify }: Side): OverlapGuest {
  let isAllowed = false;
  let stage: OverlapStage | undefined;
  events.on('disconnect', () => (isAllowed = false));
  return {
    use: (createStage) =>
      (stage = createStage({
        isAllowed: () => isAllowed,
        send: (request) => notify(OVERLAP, [request]),
        putBack: () => call(OVERLAP, [null]),
      })),
    methods: {
      [CAN_OVERLAP]: () => void (isAllowed = true),
      [OVERLAPPING]: (screen: ScreenPlace | null) => stage?.setScreen(screen),
      [PRESS_OUTSIDE]: () => stage?.dismiss(),
    },
  };
}
