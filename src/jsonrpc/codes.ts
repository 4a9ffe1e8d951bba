// The numeric codes of errors on the wire.
export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const HANDLER_FAILED = -32099;
export const CANCELLED = -32800;
