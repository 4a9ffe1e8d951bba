/** The function in snippet.ts, minified. The build supplies it. */
declare module 'snippet:source' {
  const source: string;
  export default source;
  /** The names that JavaScript and browsers define, joined by spaces. */
  export const browserGlobals: string;
}
