import { Rpc } from 'xdm-sdk';
import { track, until } from './common.js';

export const { guest: GUEST, other: OTHER } = window.SITES;
export const LIBRARY = '<script src="/dist/xdm.min.js"></script>';

// A page of an earlier test may still be talking.
let currentTest = 0;
beforeEach(() => void currentTest++);

// Defined in every test page: `tell` reports to the test, and `noise` collects whatever would reach the console.
function prelude(test) {
  window.tell = (value) => (opener ?? top).postMessage(JSON.stringify({ told: value, test }), '*');
  window.noise = [];
  for (const level of ['warn', 'error']) console[level] = (...args) => window.noise.push(args.join(' '));
  addEventListener('error', (event) => event.message && window.noise.push(event.message));
  addEventListener('unhandledrejection', (event) => window.noise.push(`unhandled: ${event.reason}`));
  window.run = (source, ...args) => (0, eval)(`(${source})`)(...args);
}

/** The URL of a page that runs `main(...args)` once the library has loaded. */
export function page(
  main,
  { site = GUEST, args = [], head = '', body = '', library = LIBRARY, doctype = '<!doctype html>', headers } = {},
) {
  const call = main ? `<script>(${main})(...${JSON.stringify(args).replaceAll('<', '\\u003c')})</script>` : '';
  const html = `${doctype}<script>(${prelude})(${currentTest})</script>${head}${library}<body>${body}${call}`;
  return `${site}/page?${new URLSearchParams({ html, ...(headers && { headers: JSON.stringify(headers) }) })}`;
}

function standardGuest(config) {
  const methods = { run: window.run, echo: (value) => value, never: () => new Promise(() => window.tell('never')) };
  window.host = new xdm.Rpc({ acl: '*', ...config }, { methods });
  window.host.on('error', (error) => window.tell([error.code, error.message]));
}

/** A guest with `run`, `echo` and `never`, whose Rpc is `window.host`. It tells of its errors. */
export const guestPage = (config = {}, options) => page(standardGuest, { ...options, args: [config] });

export const inGuest = (rpc, task, ...args) => rpc.call('run', [String(task), ...args]);

export function element(tag = 'div', properties = {}, parent = document.body) {
  const made = Object.assign(document.createElement(tag), properties);
  // First on the page, so that it is on screen.
  parent.prepend(made);
  track(() => made.remove());
  return made;
}

export const addStyle = (textContent) => element('style', { textContent }, document.head);

export function host(config = {}, api) {
  return track(new Rpc({ remote: guestPage(), container: element(), ...config }, api));
}

export async function connected(config, api) {
  const rpc = host(config, api);
  await rpc.ready;
  return rpc;
}

export function listenTo(target, type, listener) {
  target.addEventListener(type, listener);
  track(() => target.removeEventListener(type, listener));
}

/** Returns a list that fills with what test pages `tell`. `next()` waits for one and takes it out. */
export function told() {
  const values = [];
  listenTo(window, 'message', ({ data }) => {
    const message = typeof data === 'string' && data.startsWith('{"told"') && JSON.parse(data);
    if (message.test === currentTest) values.push(message.told);
  });
  return Object.defineProperty(values, 'next', { value: () => until(() => values.length).then(() => values.shift()) });
}

/** A URL of the guest site that answers only after `open()`. */
export function gated(path) {
  const name = Math.random().toString(36).slice(2);
  return { url: `${GUEST}/gate/${name}${path.replace(GUEST, '')}`, open: () => fetch(`${GUEST}/open/${name}`) };
}

export const loaded = (iframe) => new Promise((resolve) => iframe.addEventListener('load', resolve, { once: true }));

export async function frames(count) {
  while (count--) await new Promise(requestAnimationFrame);
}

/** Calls a classic stub. Gives its result, or `{ error }`. */
export const viaStub = (stub, ...args) =>
  new Promise((resolve) => stub(...args, resolve, (error) => resolve({ error })));

/** Does to the text under `root` what a browser's translator does. */
export function translate(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) if (walker.currentNode.data.trim()) texts.push(walker.currentNode);
  for (const text of texts) text.replaceWith(Object.assign(document.createElement('font'), { textContent: 'Lädt' }));
}
