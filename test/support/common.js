// Helpers for tests in Node and in browsers alike.
import { expect } from 'chai';

// PATIENCE=3000 makes a run with many failures end sooner.
const PATIENCE = Number(globalThis.process?.env.PATIENCE ?? 20_000);
const cleanups = [];

/** Destroys `thing` (or calls it) after the test. Returns it. */
export function track(thing) {
  cleanups.push(thing);
  return thing;
}

afterEach(async () => {
  for (const thing of cleanups.splice(0).reverse()) await (typeof thing === 'function' ? thing() : thing.destroy());
});

/** Resolves with the first truthy result of `probe`. On giving up, it shows what `describe` returns. */
export async function until(probe, describe = () => probe, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    const result = await probe();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Never came true: ${await describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

export async function rejection(promise) {
  let value;
  try {
    value = await promise;
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a rejection, got ${JSON.stringify(value)}`);
}

/** Asserts the code of a rejection, and that its message holds each of `words`. */
export async function expectFailure(promise, code, ...words) {
  const error = await rejection(typeof promise === 'function' ? (async () => promise())() : promise);
  expect(error.code, error.message).to.equal(code);
  for (const word of words) expect(error.message).to.contain(word);
  return error;
}

export function nextEvent(peer, name) {
  return new Promise((resolve) => {
    const stop = peer.on(name, (value) => {
      stop();
      resolve(value);
    });
  });
}

/** Returns a list that fills with the names of the peer's lifecycle events. */
export function recordEvents(peer) {
  const names = [];
  for (const name of ['connect', 'disconnect', 'error', 'close']) peer.on(name, () => names.push(name));
  return names;
}

/** Returns a list that fills with what the console method is given, until the test ends. */
export function captureConsole(method) {
  const original = console[method];
  const lines = [];
  console[method] = (...args) => lines.push(args);
  track(() => (console[method] = original));
  return lines;
}

export const never = () => new Promise(() => {});
export const IDLE = { queued: 0, pending: 0, serving: 0, exported: 0, imported: 0 };
