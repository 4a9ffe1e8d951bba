/* The namespace function as a vendor's customers see it: plain, or worked out from the type of the vendor's definition. */
import type { Container } from '../frame/container';
import type { UntypedApi } from '../jsonrpc/types';
import type { RpcInstance } from '../rpc/rpc';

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
  /** Gives every widget these options, under its own. It merges one level deep, and `undefined` removes. */
  (command: 'configure', options: object): Promise<unknown>;
  /** Signs the visitor out of one widget, or of all. */
  (command: 'reset', widget?: string): Promise<unknown>;
  /** Calls `listener` once the script has loaded. */
  (command: 'ready', listener?: () => void): Promise<void>;
  /** Calls `listener` with each failure of the script, a widget or a command. */
  (command: 'error', listener: (error: Error) => void): Promise<void>;
  (command: string, ...args: unknown[]): Promise<unknown>;
}

/** What `debug` says of one widget. */
export interface WidgetReport {
  name: string;
  state: string;
  origins: { host: string; guest: string | undefined };
  /** The guest's is absent until it connects, and for the first release. */
  versions: { host: string; guest: string | undefined };
  lastError: string | undefined;
}

type Widgets<Definition> = Definition extends { widgets?: infer Table } ? NonNullable<Table> : object;
type Commands<Definition> = Definition extends { commands: infer Table } ? Table : object;
type WidgetName<Definition> = Extract<keyof Widgets<Definition>, string>;
type ContractOf<Widget> = Widget extends { '~contract'?: infer Contract } ? Contract : unknown;

type OptionsOf<Contract> = Contract extends { options: infer Options } ? Options : object;
type OptionsArgument<Contract> =
  object extends OptionsOf<Contract> ? [options?: OptionsOf<Contract>] : [options: OptionsOf<Contract>];
type Connected<Contract> = Promise<RpcInstance<Contract extends { methods: infer Methods } ? Methods : UntypedApi>>;

/** With no contract, a widget's topics are those that it lists. */
type TopicsOf<Widget> =
  ContractOf<Widget> extends { events: infer Events }
    ? Events
    : Widget extends { events?: readonly (infer Topic extends string)[] }
      ? Record<Topic, unknown>
      : never;
type AllTopics<Definition> = {
  [Name in WidgetName<Definition>]: TopicsOf<Widgets<Definition>[Name]>;
}[WidgetName<Definition>];
type TopicName<Topics> = Topics extends unknown ? keyof Topics & string : never;
type TopicData<Topics, Topic> = Topics extends unknown ? (Topic extends keyof Topics ? Topics[Topic] : never) : never;

type ArgumentsOf<Command> = Command extends (...args: infer Args) => unknown ? Args : never;
type OutcomeOf<Command> = Command extends (...args: never) => infer Result ? Promise<Awaited<Result>> : never;

/** The commands whose first argument is a widget's name or a topic: what follows that, and their result. */
type Named<Definition, Name, Contract = ContractOf<Widgets<Definition>[Name & WidgetName<Definition>]>> = {
  mount: (container: Container, ...options: OptionsArgument<Contract>) => Connected<Contract>;
  open: (options?: OptionsOf<Contract>) => Connected<Contract>;
  preload: (options?: OptionsOf<Contract>) => void;
  close: () => void;
  hide: () => void;
  show: () => void;
  on: (listener: (data: TopicData<AllTopics<Definition>, Name>) => void) => () => void;
};
type NameFor<Definition, Command> = Command extends 'on' ? TopicName<AllTopics<Definition>> : WidgetName<Definition>;

/** Any of the options of any widget. */
type PageOptions<Definition> = {
  [Name in WidgetName<Definition>]: Partial<OptionsOf<ContractOf<Widgets<Definition>[Name]>>>;
}[WidgetName<Definition>];

type Others<Definition> = Commands<Definition> &
  Omit<
    {
      unmount(container: Container): void;
      ready(listener?: () => void): void;
      error(listener: (error: Error) => void): void;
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
