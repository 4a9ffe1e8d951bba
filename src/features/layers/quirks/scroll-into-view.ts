import { isObject, type Fields } from '../../../base/values';
import { listen, stopAll } from '../../../base/signals';
import { isWebKit } from '../../../dom/browser';
import { replaceMember } from '../../../dom/override';
import { createRepeater } from '../../../dom/scroll-repeater';
import type { Reveal } from '../../../dom/reveal';
import { fits } from '../../../auto-size/frame-fit';

/** Makes `scrollIntoView` end at its element, though the frame grows to hold that only afterwards. Returns the undo. */
export function completeScrolls(reveal: Reveal): () => void {
  const { scrollIntoView } = Element.prototype;
  const scroll = createRepeater();

  function scrollAndRemember(this: Element, how?: boolean | ScrollIntoViewOptions): unknown {
    const result: unknown = scrollIntoView.call(this, how);
    const options: Fields = isObject(how) ? how : { block: how === false ? 'end' : 'start' };
    if (options.container === 'nearest') return result;
    const scrollHost = (): void => reveal(this, options);
    // In a page that fits its frame, the first try is right.
    if (!fits(document.documentElement.scrollHeight)) scroll.remember(scrollHost);
    // WebKit stops at the edge of a frame from another site.
    else if (isWebKit()) scrollHost();
    return result;
  }

  const stops = [
    replaceMember(Element.prototype, 'scrollIntoView', scrollAndRemember),
    listen(window, 'resize', scroll.repeat),
  ];
  return () => stopAll(stops);
}
