/* What the two halves of an overlay know of each other. The front is on every page; the engine is needed to open it. */
import type { Fields } from '../../base/values';
import type { RpcInstance } from '../../connection/types';
import type { SdkParts } from '../seam';
import type { Outcome } from '../typed-sdk';

/** The words that the host draws. */
export interface Labels {
  close?: string;
  loading?: string;
  error?: string;
  retry?: string;
  /** The two answers to a guest's `holdOpen`. */
  stay?: string;
  leave?: string;
  /** Read out with a launcher's badge. `{count}` stands for the number. */
  badge?: string;
}

/** A display's options, checked. */
export interface Settings {
  mode: 'modal' | 'drawer' | 'launcher';
  width: string;
  height: string;
  side?: string;
  label?: string;
  labels?: Labels;
  accent?: string;
  icon?: string;
  topLayer?: boolean;
  closeOnBackdrop?: boolean;
  header?: boolean;
  round?: boolean;
  remember?: boolean;
}

/** The front's part of an overlay: its shadow root, and the launcher's button. */
export interface Shell {
  readonly name: string;
  readonly title: string;
  readonly settings: Settings;
  readonly host: HTMLElement;
  /** Covers the screen, and holds all that is drawn. */
  readonly layer: HTMLElement;
  readonly launcher: HTMLElement | undefined;
  /** Puts it in the page, which must have a body. */
  attach(): void;
  /** Whether it shows that it is waiting for the engine. */
  isBusy(): boolean;
  setBusy(isBusy: boolean): void;
  /** Tells the visitor that the code to open it did not come, and offers to `retry`. With nothing, takes that away. */
  showFailure(retry?: () => void): void;
  isOpen(): boolean;
  setOpen(isOpen: boolean): void;
  /** Called when it is back in a page that had removed it. */
  onReturn?(): void;
}

/** The engine's part. Its frame is made when it first loads, and lives through every closing. */
export interface Overlay {
  /** Takes a command's options. Throws for those that cannot be taken. */
  give(options: Fields): void;
  /** `attributes` are those of the trigger that was clicked. */
  open(opener?: HTMLElement, attributes?: Fields): Promise<RpcInstance>;
  /** Opens a launcher's panel and leaves the focus where it is. */
  reopen(): Promise<RpcInstance>;
  preload(): unknown;
  /** Loads it for a visitor who may be about to open it, unless it is loaded. */
  preloadOnIntent(attributes?: Fields): unknown;
  /** Opens it with a fresh frame, and settles when it closes. */
  run(options: Fields): Promise<Outcome>;
  /** For the visitor. A guest may hold it open. */
  dismiss(): void;
  /** For the site. */
  close(): unknown;
  /** The visitor has signed out. */
  reset(): unknown;
}

export type CreateOverlay = (sdk: SdkParts, shell: Shell) => Overlay;
