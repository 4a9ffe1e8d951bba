export { guard } from '../jsonrpc/guard';
