import { isWholePage } from '../../widgets/engine/widget';

const roots = /* @__PURE__ */ new WeakMap<Node, ShadowRoot>();

/** Where the frame of a widget with `shadow` goes. The container's own content shows through a slot. */
export function shadowOf(container: Element | ShadowRoot): Element | ShadowRoot {
  if (!roots.has(container) && !isWholePage(container)) {
    try {
      const root = (container as Element).attachShadow({ mode: 'open' });
      root.append(document.createElement('slot'));
      roots.set(container, root);
    } catch {
      // It has a root already, or is of a kind that can have none.
    }
  }
  return roots.get(container) ?? container;
}
