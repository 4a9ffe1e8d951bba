/*
 * A widget's contract is one interface, which types both sides. Each member is optional.
 *
 *   options   What a site may pass.
 *   events    What the guest publishes: the data of each topic.
 *   methods   What a site may call.
 */
import type { Fields } from '../base/values';
import type { PeerApi } from '../core/options';
import type { PeerEvents, Received, UntypedApi } from '../core/types';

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
