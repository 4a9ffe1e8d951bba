import { Peer, portTransport } from 'xdm-sdk';
import { api } from './api.js';

export default { serve: () => new Peer(portTransport(self), api) };
