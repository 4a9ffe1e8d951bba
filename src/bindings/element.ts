import { namespaceOf } from '../../loader/load';
import { isString } from '../base/values';
import { publicFormOf } from '../core/values/walk';
import { addSheet } from '../dom/layout';
import { bindContainer, camelCase, type Load, type Props, type Render } from './component';

// Frameworks and jQuery keep their own notes on an element, under names such as `__ngContext__` and `jQuery3701`.
const isOption = (key: string | symbol): key is string => isString(key) && /^(?!.*\d{4})[a-z][a-zA-Z\d]*$/.test(key);

/** A property hides its attribute, where a server may have written "[object Object]" for it. */
function attributesOf({ attributes }: Element, properties: Props): Record<string, string> {
  const hidden = Object.keys(properties).map((key) => key.toLowerCase());
  const shown = Array.from(attributes).filter(({ name }) => !hidden.includes(name));
  return Object.fromEntries(shown.map(({ name, value }) => [camelCase(name.replace(/^data-/, '')), value]));
}

/**
 * Defines a custom element that shows a widget. Its attributes and properties are the widget's options, as are the
 * members of its property `options`. Its children are the fallback, and it emits the container's events. On a server, or
 * a second time, this does nothing.
 *
 * ```ts
 * defineElement(loadAcme, 'booking', 'acme-booking', ['theme', 'user']);
 * ```
 *
 * @param known The options' names. React, Vue and Svelte set an object as a property only if the element has that name.
 */
export function defineElement(load: Load, name: string, tagName: string, known: readonly string[] = []): void {
  if (typeof customElements !== 'object' || customElements.get(tagName)) return;

  function follow(element: HTMLElement): { schedule(): void; set(key: string, value: unknown): void } {
    const properties: Props = {};
    let container: Element | undefined;
    let render: Render | undefined;
    let isDue = false;

    function onRejection(error: unknown): void {
      for (const type of [':error', '-error'].map((end) => `${namespaceOf(load())}${end}`.toLowerCase()))
        element.dispatchEvent(new CustomEvent(type, { bubbles: true, composed: true, detail: { name, error } }));
    }

    function update(): void {
      const { options, ...others } = properties;
      isDue = false;
      if (!element.isConnected) return;
      // The frame is in a shadow root, so a framework finds only the children that it rendered.
      container ??= element.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
      const root = container.parentNode as ShadowRoot;
      if (!render) container.append(document.createElement('slot'));
      // A move to another document drops the sheet.
      if (!root.adoptedStyleSheets?.length && !root.styleSheets?.length)
        addSheet(root, ':host(:not([hidden])){display:block}');
      render ??= bindContainer(load, name, container, { onRejection });
      render({ ...others, ...(publicFormOf(options) as Props) }, attributesOf(element, properties));
    }

    // Frameworks set attributes and properties one by one, some after inserting the element.
    function schedule(): void {
      if (!isDue) queueMicrotask(update);
      isDue = true;
    }

    function set(key: string, value: unknown): void {
      Object.defineProperty(element, key, { configurable: true, get: () => value, set: (next) => set(key, next) });
      // An unset property must not hide an attribute.
      if (value === undefined) delete properties[key];
      else properties[key] = value;
      schedule();
    }

    // A framework may have set them before the element was defined.
    for (const [key, value] of Object.entries(element)) if (isOption(key)) set(key, value);
    new MutationObserver(schedule).observe(element, { attributes: true });
    return { schedule, set };
  }

  const followers = new WeakMap<object, ReturnType<typeof follow>>();
  class WidgetElement extends HTMLElement {
    constructor() {
      super();
      followers.set(this, follow(this));
    }

    connectedCallback(): void {
      followers.get(this)?.schedule();
    }
  }
  // Only the vendor's script knows every option, so this catches any property that an element does not have.
  const catchAll = new Proxy(Object.create(HTMLElement.prototype), {
    set(base, key, value, element) {
      if (key in base || !isOption(key) || !followers.has(element)) return Reflect.set(base, key, value, element);
      followers.get(element)?.set(key, value);
      return true;
    },
  });
  for (const key of ['options', ...known].filter((one) => !(one in HTMLElement.prototype)))
    Object.defineProperty(WidgetElement.prototype, key, {
      set(value) {
        followers.get(this)?.set(key, value);
      },
    });
  Object.setPrototypeOf(WidgetElement.prototype, catchAll);
  customElements.define(tagName, WidgetElement);
}
