/** The version of this library. */
export const version: string = '0.2.0';
