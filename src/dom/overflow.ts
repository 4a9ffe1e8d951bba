export const overflowOf = (element: Element): string => getComputedStyle(element).overflowY;

/** The viewport takes its overflow from the root, or from the body when only that has one. */
export function overflowOwner(): Element {
  const { documentElement: root, body } = document;
  return overflowOf(root) === 'visible' && overflowOf(body) !== 'visible' ? body : root;
}
