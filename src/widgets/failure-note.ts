/* Tells the visitor that an inline widget has failed, where its fallback would go on saying "Loading…". */
import { listen, onAbort } from '../base/signals';
import { hasLayout } from '../dom/layout';
import { boxOf } from '../dom/tree';
import type { WidgetDefinition } from './definition';
import { isWholePage } from './fallback';
import type { Place } from './seam';

/** A fallback that leads somewhere is the site's own answer, and an empty container promises nothing. */
export function isPlaceholder(container: Place): boolean {
  // A custom element's fallback shows through a slot.
  const content = container.querySelector('slot') ? boxOf(container.getRootNode()) : container;
  return (
    !isWholePage(container) &&
    !!content?.textContent?.trim() &&
    !content.querySelector('a[href],button,form,iframe:not([data-xdm-frame])')
  );
}

/** The note stays until `signal` aborts. */
export function showFailureNote(
  container: Place,
  { labels }: WidgetDefinition,
  retry: () => void,
  signal: AbortSignal,
): void {
  if (!hasLayout()) return;
  const [note, text, button] = ['div', 'p', 'button'].map((tag) => document.createElement(tag)) as [
    HTMLElement,
    HTMLElement,
    HTMLElement,
  ];
  button.append(labels?.retry ?? 'Try again');
  text.append(labels?.error ?? 'This could not be loaded.', button);
  button.style.cssText = 'margin-inline-start:.5em;font:inherit';
  text.setAttribute('role', 'status');
  listen(button, 'click', retry);
  // In a root of its own, the button is out of the site's forms.
  note.attachShadow({ mode: 'open' }).append(text);
  container.append(note);
  onAbort(signal, () => note.remove());
}
