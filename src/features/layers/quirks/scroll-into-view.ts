import { listen, replaceMember } from '../../../base/signals';
import { isObject, type Fields } from '../../../base/values';
import { isWebKit } from '../../../dom/css';
import type { Reveal } from '../../scroll/guest';
import { createRepeater } from '../../scroll/protocol';
import { fits } from '../../size/scrollbar';

/** Makes `scrollIntoView` end at its element, though the frame grows to hold that only afterwards. */
export function completeScrolls(reveal: Reveal, signal: AbortSignal): void {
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

  replaceMember(Element.prototype, 'scrollIntoView', scrollAndRemember, signal);
  listen(window, 'resize', scroll.repeat, signal);
}
