/* The elements that stand around a frame while it is over the site. All are styled against whatever the site's CSS says. */
import { hasColor } from '../../dom/css';

export type Styles = Record<string, string | number>;

// What decides where a box is in its parent, and what it paints beneath its content.
const PLACE_AND_LOOK =
  /^(position|top|right|bottom|left|z-index|float|clear|order|flex-[gsb].*|(align|justify)-self|grid-(row|column)-.*|vertical-align|box-s.*|(margin|padding|border)-(top|right|bottom|left).*|background-color|width|transform.*|scale|translate|zoom)$/;

/** Sets styles as important ones. Numbers are pixels. */
export function setStyles({ style }: HTMLElement, styles: Styles): void {
  for (const [name, value] of Object.entries(styles)) {
    const text = typeof value === 'number' ? `${value}px` : value;
    if (style.getPropertyValue(name) !== text || !style.getPropertyPriority(name))
      style.setProperty(name, text, 'important');
  }
}

export function createBox(styles: Styles): HTMLElement {
  const box = document.createElement('div');
  setStyles(box, { all: 'unset', display: 'block', ...styles });
  return box;
}

/** Keeps the frame's room in the page. */
export function createPlaceholder(iframe: HTMLIFrameElement): HTMLElement {
  const computed = getComputedStyle(iframe);
  const names = Array.from(computed).filter((name) => PLACE_AND_LOOK.test(name));
  return createBox({
    ...Object.fromEntries(names.map((name) => [name, computed.getPropertyValue(name)])),
    display: computed.display === 'inline' ? 'inline-block' : computed.display,
    height: computed.height,
    'min-height': 0,
    'pointer-events': 'auto',
  });
}

/** Returns a function that sets styles as `setStyles` does, and one that gives the element its own back. */
export function borrowStyles(element: HTMLElement): [set: (styles: Styles) => void, restore: () => void] {
  const { style } = element;
  const own = new Map<string, [value: string, priority: string]>();
  return [
    (styles) => {
      for (const name in styles)
        if (!own.has(name)) own.set(name, [style.getPropertyValue(name), style.getPropertyPriority(name)]);
      setStyles(element, styles);
    },
    () => own.forEach(([value, priority], name) => style.setProperty(name, value, priority)),
  ];
}

/**
 * Shows an element above everything, and out of every clip. Returns false if a site's `::backdrop` would dim the page.
 */
export function raise(element: HTMLElement): boolean {
  element.popover = 'manual';
  element.showPopover();
  const isClear = (): boolean => {
    const {
      opacity,
      backgroundColor,
      backgroundImage,
      backdropFilter = 'none',
    } = getComputedStyle(element, '::backdrop');
    return opacity === '0' || (!hasColor(backgroundColor) && backgroundImage === backdropFilter);
  };
  if (!isClear()) element.animate([{ opacity: 0 }, { opacity: 0 }], { fill: 'both', pseudoElement: '::backdrop' });
  return isClear();
}
