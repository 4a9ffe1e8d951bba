import { Rpc } from 'xdm-sdk/guest';
import { api } from './api.js';

export default { serve: () => new Rpc({ acl: '*' }, api) };
