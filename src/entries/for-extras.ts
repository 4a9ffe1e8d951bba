/* What the hub, reflect and the bindings take from the library beyond its public API. */
export { mapValue, publicFormOf } from '../jsonrpc/values/walk';
export { checkKeys } from '../base/keys';
export { API_KEYS } from '../jsonrpc/options';
