/* The namespace function as a vendor's customers see it: plain, or worked out from the type of the vendor's definition. */
import type { RpcError } from '../base/errors';
import type { HostRpc, MethodsOf, OptionsOf, RpcInstance } from '../connection/types';
import type { UntypedApi } from '../core/types';
import type { Container } from '../dom/tree';

/** Ours have a `code`, which docs/errors.md lists. What a vendor's command throws may have none. */
type SdkError = Error & { readonly code?: RpcError['code'] };

/** The function that site owners call. It returns a promise, before and after your script arrives. */
export interface Sdk {
  /** Mounts a widget, and resolves when it is connected. `options` become the guest's `rpc.data`. */
  <Api = UntypedApi>(
    command: 'mount',
    widget: string,
    container: Container,
    options?: object,
  ): Promise<RpcInstance<Api>>;
  (command: 'unmount', container: Container): Promise<void>;
  /** Opens an overlay with a fresh frame, and resolves when it closes. */
  (command: 'run', widget: string, options?: object): Promise<Outcome>;
  /** Gives the widgets these options. It merges one level deep, `undefined` removes, and another `user` is a `reset`. */
  (command: 'configure', options: object): Promise<unknown>;
  /** Signs the visitor out of one widget, or of all. */
  (command: 'reset', widget?: string): Promise<unknown>;
  /** Calls `listener` once the script has loaded. */
  (command: 'ready', listener?: () => void): Promise<void>;
  /** Calls `listener` with each failure of the script, a widget or a command. */
  (command: 'error', listener: (error: SdkError) => void): Promise<void>;
  (command: string, ...args: unknown[]): Promise<unknown>;
}

/** How an overlay closed. */
export interface Outcome<Result = unknown> {
  /**
   * The guest closed it, or the visitor did, or the visitor or the site did in spite of a hold, so that the outcome is
   * unknown. `closed` is the site, a route change or `reset`.
   */
  reason: 'finished' | 'dismissed' | 'abandoned' | 'closed';
  /** What the guest gave `closeWidget`. */
  result?: Result;
}

type ResultOf<Contract> = Contract extends { result: infer Result } ? Result : unknown;

/** What `debug` says of one widget. */
export interface WidgetReport {
  name: string;
  state: string;
  origins: { host: string; guest: string | undefined };
  /** The guest's is absent until it connects. */
  versions: { host: string; guest: string | undefined };
  lastError: string | undefined;
}

type Widgets<Definition> = Definition extends { widgets?: infer Table } ? NonNullable<Table> : object;
type Commands<Definition> = Definition extends { commands: infer Table } ? Table : object;
type WidgetName<Definition> = Extract<keyof Widgets<Definition>, string>;
type ContractOf<Widget> = Widget extends { '~contract'?: infer Contract } ? Contract : unknown;

type ContractIn<Definition, Name> = ContractOf<Widgets<Definition>[Name & WidgetName<Definition>]>;

type GivenOptions<Contract> = OptionsOf<Contract, object>;
type OptionsArgument<Contract> =
  object extends GivenOptions<Contract> ? [options?: GivenOptions<Contract>] : [options: GivenOptions<Contract>];
type WidgetRpc<Contract> = unknown extends Contract ? RpcInstance : HostRpc<MethodsOf<Contract>, Contract>;
type Connected<Contract> = Promise<WidgetRpc<Contract>>;

/** With no contract, a widget's topics are those that it lists. If their type is `string`, they may be any. */
type TopicsOf<Widget> =
  ContractOf<Widget> extends { events: infer Events }
    ? Events
    : 'events' extends keyof Widget
      ? Widget extends { events?: readonly (infer Topic extends string)[] }
        ? Record<Topic, unknown>
        : never
      : never;
type AllTopics<Definition> = {
  [Name in WidgetName<Definition>]: [TopicsOf<Widgets<Definition>[Name]>];
}[WidgetName<Definition>];
// Each widget's are in a tuple, which keeps a union from merging them.
type TopicName<Topics> = Topics extends [infer Events]
  ? [Events] extends [never]
    ? never
    : keyof Events & string
  : never;
type KnownTopic<Topics> = Topics extends unknown
  ? string extends TopicName<Topics>
    ? never
    : TopicName<Topics>
  : never;
type KnownData<Topics, Topic> = Topics extends [infer Events]
  ? Topic extends KnownTopic<Topics>
    ? Events[Topic & keyof Events]
    : never
  : never;
type TopicData<Topics, Topic> = Topic extends KnownTopic<Topics> ? KnownData<Topics, Topic> : unknown;

type ArgumentsOf<Command> = Command extends (...args: infer Args) => unknown ? Args : never;
type OutcomeOf<Command> = Command extends (...args: never) => infer Result ? Promise<Awaited<Result>> : never;

/** The commands whose first argument is a widget's name or a topic: what follows that, and their result. */
type Named<Definition, Name, Contract = ContractIn<Definition, Name>> = {
  mount: (container: Container, ...options: OptionsArgument<Contract>) => Connected<Contract>;
  open: (options?: GivenOptions<Contract>) => Connected<Contract>;
  run: (...options: [options?: GivenOptions<Contract>]) => Outcome<ResultOf<Contract>>;
  preload: (options?: GivenOptions<Contract>) => void;
  close: () => void;
  hide: () => void;
  show: () => void;
  on: (listener: (data: TopicData<AllTopics<Definition>, Name>) => void) => () => void;
};
type NameFor<Definition, Command> = Command extends 'on' ? TopicName<AllTopics<Definition>> : WidgetName<Definition>;

/** Any of the options of any widget. */
type PageOptions<Definition> = {
  [Name in WidgetName<Definition>]: Partial<GivenOptions<ContractIn<Definition, Name>>>;
}[WidgetName<Definition>];

type Others<Definition> = Commands<Definition> &
  Omit<
    {
      unmount(container: Container): void;
      ready(listener?: () => void): void;
      error(listener: (error: SdkError) => void): void;
      configure(options: PageOptions<Definition>): void;
      reset(widget?: WidgetName<Definition>): void;
      debug(): WidgetReport[];
    },
    keyof Commands<Definition>
  >;

/** What `loadSdk` gives: the commands of `Sdk`, with the names and types of one vendor's definition. */
export interface TypedSdk<Definition> {
  // With more than three signatures, the compiler would not say which name is wrong.
  <
    Command extends Exclude<keyof Named<Definition, never>, keyof Commands<Definition>>,
    Name extends NameFor<Definition, Command>,
  >(
    command: Command,
    name: Name,
    ...rest: ArgumentsOf<Named<Definition, Name>[Command]>
  ): OutcomeOf<Named<Definition, Name>[Command]>;
  <Command extends keyof Others<Definition>>(
    command: Command,
    ...args: ArgumentsOf<Others<Definition>[Command]>
  ): OutcomeOf<Others<Definition>[Command]>;
}

export type NameOf<Definition> = unknown extends Definition ? string : WidgetName<Definition>;
export type MountedWidget<Definition, Name> = WidgetRpc<
  unknown extends Definition ? unknown : ContractIn<Definition, Name>
>;

type PascalCase<Text extends string> = Text extends `${infer Head}-${infer Rest}`
  ? `${PascalCase<Head>}${PascalCase<Rest>}`
  : Text extends `${infer Head}_${infer Rest}`
    ? `${PascalCase<Head>}${PascalCase<Rest>}`
    : Text extends `${infer Head}:${infer Rest}`
      ? `${PascalCase<Head>}${PascalCase<Rest>}`
      : Capitalize<Text>;

type TopicProps<Topics> = {
  [Topic in KnownTopic<Topics> as `on${PascalCase<Topic>}`]?: (data: KnownData<Topics, Topic>) => void;
};
type OwnProps<Options, Listeners> = Listeners &
  (keyof Options & keyof Listeners extends never ? Options : Omit<Options, keyof Listeners>);

/** A component's props: its widget's options, and a listener for each topic. */
export type ComponentProps<Definition, Name> = (unknown extends Definition
  ? Record<string, unknown>
  : OwnProps<
      OptionsOf<ContractIn<Definition, Name>>,
      TopicProps<[TopicsOf<Widgets<Definition>[Name & WidgetName<Definition>]>]>
    >) & {
  /** Called each time that the widget connects. */
  onReady?(widget: MountedWidget<Definition, Name>): void;
  /** Called if the widget, or the vendor's script, fails. */
  onError?(error: SdkError): void;
};

type EventDetails<Definition, Name = WidgetName<Definition>> = {
  [Topic in KnownTopic<AllTopics<Definition>>]: { name: Name; data: KnownData<AllTopics<Definition>, Topic> };
} & Omit<OurDetails<Definition, Name>, KnownTopic<AllTopics<Definition>>>;
type OurDetails<Definition, Name> = {
  ready: {
    [Key in WidgetName<Definition>]: { name: Key; widget: MountedWidget<Definition, Key> };
  }[WidgetName<Definition>];
  error: { name: string; error: SdkError };
  open: { name: Name };
  close: { name: Name; reason: Outcome['reason']; result: unknown };
  result: {
    [Key in WidgetName<Definition>]: { name: Key; result: ResultOf<ContractIn<Definition, Key>> };
  }[WidgetName<Definition>];
};

/**
 * A vendor's DOM events by name, for `addEventListener`.
 *
 * ```ts
 * declare global {
 *   interface GlobalEventHandlersEventMap extends SdkEvents<typeof definition, 'acme'> {}
 * }
 * ```
 */
export type SdkEvents<Definition, Prefix extends string> = {
  [Type in keyof EventDetails<Definition> & string as `${Lowercase<Prefix>}${':' | '-'}${Type}`]: CustomEvent<
    EventDetails<Definition>[Type]
  >;
};

type ElementOptions<Definition, Name> = unknown extends Definition
  ? unknown
  : Partial<GivenOptions<ContractIn<Definition, Name>>>;

/** An element that `defineElement` has defined. Each option is a property too. */
export type WidgetElement<Definition, Name> = HTMLElement &
  Omit<ElementOptions<Definition, Name>, keyof HTMLElement> & {
    /** Options, over those of its attributes. Assign a new object to change them. */
    options?: Partial<ComponentProps<Definition, Name>>;
  };

/** What a template may write on that element, in a framework where listeners start with `On` and properties with `Property`. */
export type ElementProps<
  Definition,
  Name,
  Prefix extends string,
  On extends string,
  Property extends string,
> = ElementOptions<Definition, Name> & { options?: Partial<ComponentProps<Definition, Name>> } & {
  [Key in keyof ElementOptions<Definition, Name> & string as `${Property}${Key}`]?: ElementOptions<
    Definition,
    Name
  >[Key];
} & {
  [Type in keyof EventDetails<Definition> & string as `${On}${Lowercase<Prefix>}${':' | '-'}${Type}`]?: (
    event: CustomEvent<EventDetails<Definition>[Type]>,
  ) => void;
};

type OrNothing<Options> = { [Key in keyof Options]?: Options[Key] | null | undefined };

/** Any of the options of any widget. An app often has `null` for a visitor who is signed out. */
export type SessionProps<Definition> = unknown extends Definition
  ? Record<string, unknown>
  : OrNothing<PageOptions<Definition>> & object;
