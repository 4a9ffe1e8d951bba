import { isObject } from '../base/kinds';
import { listen, stopAll } from '../base/listen';
import { replaceMember } from '../dom/override';
import { createRepeater } from '../dom/repeater';
import type { Reveal } from '../dom/reveal';
import { fits } from './ceiling';

/** Makes `scrollIntoView` end at its element, though the frame grows to hold that only afterwards. Returns the undo. */
export function completeScrolls(reveal: Reveal): () => void {
  const { scrollIntoView } = Element.prototype;
  const scroll = createRepeater();

  function scrollAndRemember(this: Element, how?: boolean | ScrollIntoViewOptions): void {
    scrollIntoView.call(this, how);
    // In a page that fits its frame, the first try is right.
    if (fits(document.documentElement.scrollHeight)) return;
    scroll.remember(() => reveal(this, isObject(how) ? how : { block: how === false ? 'end' : 'start' }));
  }

  const stops = [
    replaceMember(Element.prototype, 'scrollIntoView', scrollAndRemember),
    listen(window, 'resize', scroll.repeat),
  ];
  return () => stopAll(stops);
}
