import { newMessagePortRpcSession, RpcTarget } from 'capnweb';
import { methods, overPort } from './shared.js';

class Api extends RpcTarget {}
Object.assign(Api.prototype, methods);

export default overPort(
  (port) => newMessagePortRpcSession(port, new Api()),
  (port) => {
    const remote = newMessagePortRpcSession(port);
    return { add: (a, b) => remote.add(a, b), echo: (value) => remote.echo(value) };
  },
);
