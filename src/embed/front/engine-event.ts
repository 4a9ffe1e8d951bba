/* How the engine's script gives itself to the front that asked for it, with no global. Every release must keep this. */

/** An event on the document. Its `detail` is an `EngineEventDetail`. */
export const ENGINE_EVENT = 'xdm:engine';

export interface EngineEventDetail<Start> {
  version: string;
  start: Start;
}
