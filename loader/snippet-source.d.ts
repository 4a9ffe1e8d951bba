/** The function in snippet.ts, minified. The build supplies it. */
declare module 'snippet:source' {
  const source: string;
  export default source;
}
