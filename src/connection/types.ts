/* An `Rpc` as a program sees it. */
import type { Fields } from '../base/values';
import type { PeerApi } from '../core/options';
import type { Peer } from '../core/peer';
import type { Context, PeerEvents, Received, Remote, UntypedApi } from '../core/types';

/** The frame's inner size, in CSS pixels. */
export interface Size {
  height?: number;
  width?: number;
}

/** The part of the frame that the visitor can see, in the guest's own pixels. All zero when none is. */
export interface Viewport {
  top: number;
  left: number;
  width: number;
  height: number;
}

export interface ScrollTarget {
  /** Pixels from the top of the frame. */
  top: number;
  behavior?: 'auto' | 'instant' | 'smooth';
}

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
  /** In an overlay: a visitor who closes it is asked `question` first, until `holdOpen(false)` or `closeWidget`. */
  holdOpen(question: string | false): void;
  /** In an overlay: gives it another size until it closes. A length is pixels, or any CSS length. */
  setDisplay(display: { width?: number | string; height?: number | string; fullscreen?: boolean }): void;
}

type WithHostMethods<Api> = string extends keyof Api ? Api : Api & Omit<HostMethods, keyof Api>;

/** Even with no interface given, the listener's parameter has a type. */
interface UntypedHost {
  readonly watchViewport: Remote<HostMethods>['watchViewport'] & Remote<UntypedApi>[string];
}

/** What the `Rpc` of every entry constructs: a `Peer` joined to a frame or a popup. `Api` is the other side. */
export interface RpcInstance<Api = UntypedApi> extends Peer<WithHostMethods<Api>> {
  /** The other side's methods: `remote.a.b(...args)` calls `a.b` and returns a promise. */
  readonly remote: Remote<WithHostMethods<Api>> & (string extends keyof Api ? UntypedHost : unknown);
  /** The other side's origin. Until it connects, a host gives the one it expects. */
  readonly origin: string | undefined;
  /** On a host: the frame, once it exists. */
  readonly iframe: HTMLIFrameElement | null;
  /** On a guest: the host's `data`, once ready. The host is not yours, so check it. */
  readonly data: unknown;
  /** On a guest: where it is, from `connect` on. The event `context` tells of each later change. */
  readonly context: Context;
  /** On a host: merges `changes` into `data`, one level deep. `undefined` removes a member. */
  update(changes: object): void;
  /** Closes the link, rejects every call, and removes the frame unless it was adopted. Safe at any time, twice too. */
  destroy(): void;
}

/** A guest's `Rpc`, typed by its widget's contract. `Api` is the host's own methods. */
export type GuestRpc<Api, Contract> = Omit<RpcInstance<Api>, keyof GuestMembers<Contract>> & GuestMembers<Contract>;

/** A host's `Rpc`, typed by its widget's contract. `Api` is the guest's methods. */
export type HostRpc<Api, Contract> = Omit<RpcInstance<Api>, keyof HostMembers<Contract> | 'remote'> &
  HostMembers<Contract> & {
    /** The guest's methods. Those that only a host has are `never`, so that this still fits an `Rpc<Api>`. */
    readonly remote: string extends keyof Api
      ? RpcInstance<Api>['remote']
      : Remote<Api> & Record<Exclude<keyof HostMethods, keyof Api>, never>;
  };

/*
 * A widget's contract is one interface, which types both sides. Each member is optional.
 *
 *   options   What a site may pass.
 *   events    What the guest publishes: the data of each topic.
 *   methods   What a site may call.
 *   result    What the guest gives `closeWidget`, and the site gets from `run`.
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
