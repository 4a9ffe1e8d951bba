/* What a vendor writes. */
import type { RpcError } from '../base/errors';
import type { AnyFunction } from '../base/values';
import type { RpcApi } from '../compat/options';
import type { HostConfig } from '../config';
import type { EventsOf, OptionsOf } from '../connection/types';
import type { OptionTypes } from './options/attributes';
import type { Sdk } from './typed-sdk';

/** How a widget opens over the page: the result of `modal`, `drawer` or `launcher`. */
export interface Display {
  readonly mode: 'modal' | 'drawer' | 'launcher';
  /** @internal That of the script that made it. */
  readonly version?: string;
  /** @internal Called with `SdkParts`, once for an SDK, on the display of any one of its widgets. */
  install?(sdk: object): void;
}

type TypeFor<Value> = unknown extends Value
  ? OptionTypes[string]
  : Value extends string
    ? StringConstructor
    : Value extends number
      ? NumberConstructor
      : Value extends boolean
        ? BooleanConstructor
        : Value extends AnyFunction
          ? FunctionConstructor
          : Value extends readonly unknown[]
            ? ArrayConstructor
            : ObjectConstructor;

type DeclaredOptions<Contract> = Contract extends { options: infer Options }
  ? { [Key in keyof Options]?: TypeFor<Exclude<Options[Key], null | undefined>> }
  : OptionTypes;

// An interface has no index signature, and this copy of it does.
type Members<Options> = { [Key in keyof Options]: Options[Key] };

// As a method, so that a definition with a contract fits where one with none is asked for.
type RemoteFunction<Contract> = { remote(options: Members<OptionsOf<Contract>>): string | URL }['remote'];

/**
 * The host config and the `api` of an `Rpc`, in one object.
 * `Contract` may give the types of its `options`, `events` and `methods`, for `loadSdk`.
 */
export interface WidgetDefinition<Contract = unknown>
  extends Omit<HostConfig, 'container' | 'iframe' | 'popup' | 'lazy' | 'remote'>, Omit<RpcApi, 'remote'> {
  /** The guest's URL, or a function that makes it from the options. Another result reloads the widget. */
  remote?: string | URL | RemoteFunction<Contract>;
  /** The options that it takes, as in `{ partySize: Number }`. Attributes are converted, and others are left out. */
  options?: DeclaredOptions<Contract>;
  /** Loads the widget only when its container nears the viewport. */
  lazy?: 'visible' | false;
  /** Other options update the widget, and do not reload it. The guest must follow its `data` event. */
  live?: boolean;
  /** The topics on which what the guest publishes reaches the site. */
  events?: readonly (keyof EventsOf<Contract> & string)[];
  /** Puts the frame in a shadow root of the container, out of reach of morphing, hydration and themes. */
  shadow?: boolean;
  /** What a visitor reads under a fallback of mere text, if the widget fails inline. */
  labels?: { error?: string; retry?: string };
  /** As in the definition, for this widget. */
  visitor?: readonly string[];
  /** Takes the place of the definition's, for this widget. */
  onReport?(report: Report): void;
  /** Never set. It carries the contract's type. */
  readonly '~contract'?: Contract;
  /** Lets the widget open over the page. It can still be mounted inline. */
  display?: Display;
  /**
   * With a `display`: loads it when a trigger is hovered or focused, and with `'idle'` once the page has loaded too.
   */
  preload?: 'intent' | 'idle' | false;
}

/** A phase of a widget's start that has ended or failed. */
export interface Report {
  widget: string;
  /** Its code has come, its page has loaded, its guest has connected, or the visitor can see it. */
  phase: 'engine' | 'frame' | 'connect' | 'shown';
  /** How long the phase took. */
  ms: number;
  error?: RpcError;
}

/** What a vendor offers under its namespace. */
export interface SdkDefinition {
  /** The global that the snippet creates, such as `Acme`. Containers are then marked `data-acme-widget`. */
  namespace: string;
  widgets?: Record<string, WidgetDefinition>;
  /** The options that say who the visitor is, by their `id` or else by value. Default `['user']`. */
  visitor?: readonly string[];
  /** For your monitoring. The site still hears of each failure. */
  onReport?(report: Report): void;
  /** Your own commands: `Acme('identify', user)` calls `identify(user)` and resolves with its result. */
  commands?: Record<string, CallableFunction>;
}

export interface DefineSdk<More = unknown> {
  /**
   * Runs the commands that the snippet queued, then mounts each `data-<namespace>-widget` container as it appears.
   * Returns the namespace function.
   *
   * ```ts
   * defineSdk({ namespace: 'Acme', widgets: { reviews: { remote: 'https://w.acme.example/reviews' } } });
   * ```
   */
  (definition: SdkDefinition & More): Sdk;
}

/** The topics that may cross from the guest to the site. */
export const topicsOf = ({ events }: WidgetDefinition): string[] => [...new Set([events ?? []].flat())];

/** The names of the options that any widget declares. */
export const declaredIn = ({ widgets = {} }: SdkDefinition): string[] => [
  ...new Set(Object.values(widgets).flatMap(({ options }) => Object.keys(options ?? {}))),
];
