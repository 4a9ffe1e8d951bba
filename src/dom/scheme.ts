import { overrideStyle } from './override';

/** Whether the colour scheme that `element` ends up with is dark. No property says so, but the system's colours do. */
export function isDark(element: Element): boolean {
  const undo = overrideStyle(element, { outlineColor: 'Canvas' });
  const { outlineColor } = getComputedStyle(element);
  undo();
  return Number(/\d+/.exec(outlineColor)) < 128;
}
