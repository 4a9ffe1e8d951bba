/* Lets a static page tell its host its height before its script has come. src/widgets/front/early-frame.ts hears it. */
import type { HtmlTagDescriptor, Rollup } from 'vite';

/**
 * It measures after the page's styles and before any of its scripts, so the height says nothing of the visitor. A page can
 * come before its frame has a width, and then looks again until a script has run. One that has no text, or is about as tall
 * as its frame, as one of `100vh` is, has no height to tell yet.
 */
const TELL_HEIGHT = `{
  let isStatic=parent!==self;
  document.addEventListener("load",({target})=>{if(target.localName=="script")isStatic=false},true);
  (function tell(){
    if(!isStatic||document.readyState=="complete")return;
    const box=document.documentElement.getBoundingClientRect(),height=Math.ceil(box.height),over=height-innerHeight;
    if(!box.width||!innerWidth)setTimeout(tell,10);
    else if(document.body.innerText.trim()&&(over<0||over>32))parent.postMessage(JSON.stringify({xdm:1,type:"height",height}),"*")
  })()
}`.replace(/\n */g, '');

/** Whether a script could run before ours, or with no load event, and change the page. */
function hasEarlyScript(html: string): boolean {
  const waits = (tag: string): boolean =>
    !/\sasync\b/i.test(tag) &&
    (/\stype=["']?(importmap|[\w/+]*json)/i.test(tag) ||
      (/\s(defer\b|type=["']?module)/i.test(tag) && /\ssrc=/i.test(tag)));
  return !(html.match(/<script[^>]*>/gi) ?? []).every(waits) || /<[^>]*\son(load|error)=/i.test(html);
}

/** Whether any module of the vendor's, in this chunk or in one that it imports, is among `sizing`. */
function sizesItself(chunk: Rollup.OutputChunk, bundle: Rollup.OutputBundle, sizing: Set<string>): boolean {
  const chunks = new Set([chunk]);
  for (const { imports } of chunks)
    for (const name of imports) if (bundle[name]) chunks.add(bundle[name] as Rollup.OutputChunk);
  return [...chunks].some(({ moduleIds }) => moduleIds.some((id) => sizing.has(id)));
}

/** The tags to add to a built page. `sizing` has the modules that turn `autoResize` on. */
export function earlyHeightTags(
  html: string,
  { chunk, bundle }: { chunk?: Rollup.OutputChunk; bundle?: Rollup.OutputBundle },
  sizing: Set<string>,
  nonce?: string,
): HtmlTagDescriptor[] {
  const forbidsInline = !nonce && /http-equiv=["']?content-security-policy/i.test(html);
  if (!chunk || !bundle || forbidsInline || hasEarlyScript(html) || !sizesItself(chunk, bundle, sizing)) return [];
  return [{ tag: 'script', attrs: nonce ? { nonce } : {}, children: TELL_HEIGHT, injectTo: 'body' }];
}
