import type { Fields } from '../base/values';
import type { PeerApi } from '../core/options';
import type { PeerEvents, Received, UntypedApi } from '../core/types';
import type { ScrollTarget, Viewport } from '../features/scroll/viewport';
import type { Size } from '../features/size/host';

/** What an `Rpc` offers the other side, in either style. */
export interface RpcApi<Stubs extends string = string> extends PeerApi, ClassicApi<Stubs> {}

/** The callback style of xdm.js and easyXDM. Values follow JSON's rules. */
export interface ClassicApi<Stubs extends string = string> {
  /** Each is called as `fn(...args, success, error)`, and answers by returning, throwing or calling back. */
  local?: Record<string, CallableFunction | { method: CallableFunction; scope?: unknown }>;
  /** Puts a stub of each name on the instance. */
  remote?: Record<Stubs, { namedParams?: boolean }>;
  /** Replaces dispatch: gets every request, and answers with `send({ id, result })` or `send({ id, error })`. */
  handle?: Handle;
  /** Replaces `JSON` on the legacy wire. */
  serializer?: Serializer;
}

export type Handle = (
  request: { id?: string | number | null; method: string; params?: unknown },
  send: (response: object) => void,
) => void;

/** Stands in for `JSON` on the legacy wire. */
export interface Serializer {
  stringify(message: unknown): string;
  parse(text: string): unknown;
}

/**
 * `stub(...args, success?, error?)`. With no callback it sends a notification. `error` gets `{ code, message, data }`.
 */
export type ClassicStub = (...args: unknown[]) => void;

/** What every host of a frame offers its guest, unless it has methods of these names. */
export interface HostMethods {
  /** Sets the frame's inner size within the host's bounds. Gives the size applied. */
  resizeIframe(size: Size | number): Size;
  /** Scrolls the host so that a point in the frame is at the top. Needs `allowScroll`. */
  scrollHost(target: ScrollTarget): void;
  /** Reports the visible part of the frame, now and at each change. Gives a stopper. Needs `allowViewport`. */
  watchViewport(listener: (viewport: Viewport) => void): () => void;
  /** In an overlay: opens it, unless the visitor or the site has closed or hidden it. A launcher's panel leaves the focus where it is. */
  openWidget(): void;
  /** In an overlay: closes it. The site gets `result` with the event. */
  closeWidget(result?: unknown): void;
  /** In an overlay: shows a count on its launcher, or none for 0. */
  setBadge(count: number): void;
}

/*
 * A widget's contract is one interface, which types both sides. Each member is optional.
 *
 *   options   What a site may pass.
 *   events    What the guest publishes: the data of each topic.
 *   methods   What a site may call.
 */

export type OptionsOf<Contract, Otherwise = Fields> = Contract extends { options: infer Options } ? Options : Otherwise;
export type EventsOf<Contract> = Contract extends { events: infer Events } ? Events : Fields;
export type MethodsOf<Contract> = Contract extends { methods: infer Methods } ? Methods : UntypedApi;

/** The options as the guest gets them: a callback returns a promise. */
export type DataOf<Contract> = Received<OptionsOf<Contract>>;

type MayBeAsync<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => [Result] extends [void] ? unknown : Result | Promise<Result>
    : MayBeAsync<Methods[Name]>;
};

/** A guest must offer the methods that its contract promises. */
export type MethodsFor<Contract> = Contract extends { methods: infer Methods }
  ? { methods: MayBeAsync<Methods> }
  : unknown;

export type GuestArguments<Contract> = Contract extends { methods: unknown }
  ? [api: Omit<PeerApi, 'methods'> & MethodsFor<Contract>]
  : [api?: PeerApi];

type Topic<Contract> = keyof EventsOf<Contract> & string;

/** The members of a guest's `Rpc` that its contract types. */
export interface GuestMembers<Contract> {
  /** The site's options, once ready. The site is not yours, so check what matters. */
  readonly data: DataOf<Contract> | undefined;
  /** Sends `data` to the site's listeners for `topic`. */
  publish<Name extends Topic<Contract>>(
    topic: Name,
    ...data: undefined extends EventsOf<Contract>[Name]
      ? [data?: EventsOf<Contract>[Name]]
      : [data: EventsOf<Contract>[Name]]
  ): void;
  /** Listens to a local event. Returns its remover. */
  on<Name extends keyof PeerEvents>(
    event: Name,
    listener: (value: Name extends 'data' ? DataOf<Contract> : PeerEvents[Name]) => void,
  ): () => void;
}

/** The members of a host's `Rpc` that the contract types. */
export interface HostMembers<Contract> {
  /** Changes these options. `undefined` removes one. */
  update(
    changes: Contract extends { options: infer Options }
      ? { [Key in keyof Options]?: Options[Key] | undefined }
      : object,
  ): void;
  /** Hears what the guest publishes on `topic`, across reconnects. Returns its remover. */
  subscribe<Name extends Topic<Contract>>(topic: Name, listener: (data: EventsOf<Contract>[Name]) => void): () => void;
  /** With the data's type given, any topic goes. */
  subscribe<Data = never>(topic: [Data] extends [never] ? never : string, listener: (data: Data) => void): () => void;
}

/** Where a widget is. In a popup, and on the old wire, it has no members. */
export interface Context {
  readonly display?: 'inline' | 'modal' | 'drawer' | 'launcher';
  /** False while an overlay is closed. */
  readonly isOpen?: boolean;
  /** With `share.url`: the page's origin and path, and the query parameters that it names. */
  readonly url?: string;
  /** With `share.lang`: the language at the container, or `''` if the page names none. */
  readonly lang?: string;
  /** With `share.lang`: the text's direction at the container. */
  readonly dir?: 'ltr' | 'rtl';
  /** With `share.styles`: each property's computed value at the container. */
  readonly styles?: Readonly<Record<string, string>>;
}

/** What a host tells its guest about the page. */
export interface Share {
  /** `true` shares the origin and the path. A list adds the query parameters of those names. */
  url?: boolean | readonly string[];
  /** Shares `lang` and `dir`. */
  lang?: boolean;
  /** CSS properties, such as `font-family` or `--acme-accent`. */
  styles?: readonly string[];
}
