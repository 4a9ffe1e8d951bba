/** The config of easyXDM's `Socket` and `Rpc`. Its options for dead transports are ignored. */
export interface Config {
  remote?: string;
  container?: string | HTMLElement | null;
  props?: Record<string, unknown>;
  channel?: string | number;
  acl?: string | string[];
  isHost?: boolean;
  /** Puts the parameters in the URL's fragment. */
  hash?: boolean;
  /** Starts at the first message. */
  lazy?: boolean;
  /** Loads the frame by POST, with these fields. */
  usePost?: boolean | Record<string, string>;
  onReady?(success: true): void;
  onLoad?(event: Event): void;
  onMessage?(message: string, origin: string): void;
}

/** easyXDM writes what it works out into the caller's config, and callbacks read it back from `this`. */
export function writeBack(config: Config, values: Config): void {
  // Unlike an assignment, this leaves a frozen config alone.
  for (const [name, value] of Object.entries(values)) Reflect.set(config, name, value);
}
