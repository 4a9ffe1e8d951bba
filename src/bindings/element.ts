import { namespaceOf } from '../../loader/load';
import { publicFormOf } from '../core/values/walk';
import { addSheet } from '../dom/layout';
import { bindContainer, camelCase, type Load, type Props, type Render } from './component';

/**
 * Defines a custom element that shows a widget. Its attributes and its `options` property are the widget's options, its
 * children are the fallback, and it emits the container's events. On a server, or a second time, this does nothing.
 *
 * ```ts
 * defineElement(loadAcme, 'booking', 'acme-booking');
 * ```
 */
export function defineElement(load: Load, name: string, tagName: string): void {
  if (typeof customElements !== 'object' || customElements.get(tagName)) return;

  function attributesOf(element: Element): Record<string, string> {
    return Object.fromEntries(
      Array.from(element.attributes, ({ name, value }) => [camelCase(name.replace(/^data-/, '')), value]),
    );
  }

  /** The frame is in a shadow root, so a framework finds only the children that it rendered. */
  function createContainer(element: Element): Element {
    const root = element.attachShadow({ mode: 'open' });
    const container = root.appendChild(document.createElement('div'));
    container.append(document.createElement('slot'));
    addSheet(root, ':host(:not([hidden])){display:block}');
    return container;
  }

  function follow(element: HTMLElement): () => void {
    let options = (element as { options?: Props }).options;
    let render: Render | undefined;
    let isDue = false;

    function onRejection(error: unknown): void {
      const type = `${namespaceOf(load())}:error`.toLowerCase();
      element.dispatchEvent(new CustomEvent(type, { bubbles: true, composed: true, detail: { name, error } }));
    }

    // Frameworks set attributes and properties one by one, some after inserting the element.
    function schedule(): void {
      if (isDue) return;
      isDue = true;
      queueMicrotask(() => {
        isDue = false;
        if (!element.isConnected) return;
        render ??= bindContainer(load, name, createContainer(element), { onRejection });
        render({ ...(publicFormOf(options) as Props) }, attributesOf(element));
      });
    }

    // On the element itself, since a framework may have set it there before the element was defined.
    Object.defineProperty(element, 'options', {
      configurable: true,
      get: () => options,
      set(value) {
        options = value;
        schedule();
      },
    });
    new MutationObserver(schedule).observe(element, { attributes: true });
    return schedule;
  }

  const schedulers = new WeakMap<Element, () => void>();
  customElements.define(
    tagName,
    class extends HTMLElement {
      constructor() {
        super();
        schedulers.set(this, follow(this));
      }

      connectedCallback(): void {
        schedulers.get(this)?.();
      }
    },
  );
}
