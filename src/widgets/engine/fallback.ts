/* The site's own content in a container. Its nodes stay in place, for whichever framework owns them. */

// Attributes rather than memory, so that HTML which was saved and restored can be put right too.
const HIDDEN_MARK = 'data-xdm-hidden';
const TEXT_MARK = 'data-xdm-text';

function hide(node: ChildNode): void {
  const element = node as HTMLElement;
  if (node.nodeType === Node.TEXT_NODE && node.nodeValue?.trim()) {
    const note = document.createElement('template');
    note.setAttribute(TEXT_MARK, node.nodeValue);
    node.before(note);
    node.nodeValue = '';
  } else if (element.style && !element.hasAttribute(HIDDEN_MARK)) {
    element.setAttribute(HIDDEN_MARK, element.style.display);
    element.style.setProperty('display', 'none', 'important');
  }
}

/** Hides all but the frame, and whatever the site has wrapped around it. */
export function hideFallback(parent: Node, iframe: Node): void {
  for (const node of [...parent.childNodes]) {
    if (node === iframe) continue;
    if (node.contains(iframe)) hideFallback(node, iframe);
    else hide(node);
  }
}

export function showFallback(container: Element | ShadowRoot): void {
  for (const note of container.querySelectorAll(`[${TEXT_MARK}]`)) {
    // Saved HTML has lost the empty text node.
    if (note.nextSibling?.nodeType !== Node.TEXT_NODE) note.after('');
    (note.nextSibling as Node).nodeValue ||= note.getAttribute(TEXT_MARK);
    note.remove();
  }
  for (const element of container.querySelectorAll<HTMLElement>(`[${HIDDEN_MARK}]`)) {
    element.style.display = element.getAttribute(HIDDEN_MARK) as string;
    element.removeAttribute(HIDDEN_MARK);
  }
}
