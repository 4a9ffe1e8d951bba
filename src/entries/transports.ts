export { extensionTransport } from '../transport/extension';
export { frameTransport } from '../transport/foreign-frame';
export { relay } from '../transport/relay';
export { windowTransport } from '../transport/window/same-window';
export { socketTransport } from '../transport/socket';
