// This folder's packages, for tests that import them in Node.
export { Window } from 'happy-dom';
export { JSDOM, VirtualConsole } from 'jsdom';
