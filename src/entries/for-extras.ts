/* What the hub, reflect and the bindings take from the library beyond its public API. */
export { mapValue, publicFormOf } from '../core/values/walk';
export { checkKeys } from '../base/checks';
export { API_KEYS } from '../core/options';
