/*
 * The whole contract between a pasted snippet and `defineSdk`. A pasted snippet can never be updated, so
 * version 1 must be served for ever; a change of shape takes a new `v`.
 */

/** A command's arguments, and how to settle the promise that its caller holds. */
export type QueueEntry = [
  args: ArrayLike<unknown> & Iterable<unknown>,
  resolve: (value: unknown) => void,
  reject: (error: unknown) => void,
];

export interface QueueState {
  v: 1;
  /** Commands yet to run, oldest first. */
  q: QueueEntry[];
  /** Set by `defineSdk`. From then on the stub calls it after each push, to drain `q`. */
  run?: () => void;
}

/** The namespace function. It is never replaced, so a reference taken early keeps working. */
export interface Stub {
  (...args: unknown[]): Promise<unknown>;
  _xdm: QueueState;
}

/**
 * What a component passes to `mount` after the options, which are then its props. Components are in packages that
 * customers have installed, so this too may only grow.
 */
export interface Component {
  /** Those of a custom element, with names in camel case. */
  attributes?: Record<string, string> | undefined;
  onReady(widget: unknown): void;
  onError(error: unknown): void;
}

/**
 * What a session component passes to `configure` after its props: an object that stands for that component. Its props
 * then replace those that it gave before, and it ends by giving none.
 */
export type SessionKey = object;
