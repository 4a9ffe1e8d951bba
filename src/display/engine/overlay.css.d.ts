/** The build supplies the file's text, minified. */
declare const text: string;
export default text;
