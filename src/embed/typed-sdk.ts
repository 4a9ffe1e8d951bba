/* The namespace function as a vendor's customers see it, worked out from the type of the vendor's definition. */
import type { Container } from '../frame/container';
import type { UntypedApi } from '../jsonrpc/types';
import type { RpcInstance } from '../rpc/rpc';
import type { WidgetReport } from './mount';

type Widgets<Definition> = Definition extends { widgets?: infer Table } ? NonNullable<Table> : object;
type Commands<Definition> = Definition extends { commands: infer Table } ? Table : object;
type WidgetName<Definition> = keyof Widgets<Definition> & string;
type ContractOf<Widget> = Widget extends { '~contract'?: infer Contract } ? Contract : unknown;
type ContractAt<Definition, Name extends WidgetName<Definition>> = ContractOf<Widgets<Definition>[Name]>;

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

/** What `loadSdk` gives: the commands of `Sdk`, with the names and types of one vendor's definition. */
export interface TypedSdk<Definition> {
  <Name extends keyof Commands<Definition>>(
    command: Name,
    ...args: ArgumentsOf<Commands<Definition>[Name]>
  ): OutcomeOf<Commands<Definition>[Name]>;
  <Name extends WidgetName<Definition>>(
    command: 'mount',
    widget: Name,
    container: Container,
    ...options: OptionsArgument<ContractAt<Definition, Name>>
  ): Connected<ContractAt<Definition, Name>>;
  <Name extends WidgetName<Definition>>(
    command: 'open',
    widget: Name,
    options?: OptionsOf<ContractAt<Definition, Name>>,
  ): Connected<ContractAt<Definition, Name>>;
  <Name extends WidgetName<Definition>>(
    command: 'preload',
    widget: Name,
    options?: OptionsOf<ContractAt<Definition, Name>>,
  ): Promise<void>;
  (command: 'close', widget: WidgetName<Definition>): Promise<void>;
  (command: 'unmount', container: Container): Promise<void>;
  <Topic extends TopicName<AllTopics<Definition>>>(
    command: 'on',
    topic: Topic,
    listener: (data: TopicData<AllTopics<Definition>, Topic>) => void,
  ): Promise<() => void>;
  (command: 'ready', listener?: () => void): Promise<void>;
  (command: 'error', listener: (error: Error) => void): Promise<void>;
  (command: 'debug'): Promise<WidgetReport[]>;
}
