import { stopAll } from '../../base/signals';
import { hasColor } from '../../dom/css';
import { overrideStyle } from '../../dom/override';
import type { Layer } from '../layers/find';
import { fillsViewport } from '../layers/painted';
import type { Screen } from './protocol';

/**
 * For a frame that covers the screen: lays the page out where the widget was, and leaves the rest clear. Returns the
 * undo.
 */
export function keepContentInPlace({ left, top, right, width, height }: Screen, layers: Layer[]): () => void {
  const { documentElement: root, body } = document;
  const own = getComputedStyle(root);
  // A browser paints the root's background, or else the body's, over the whole viewport. An image can be kept in a box.
  const { backgroundColor } = hasColor(own.backgroundColor) ? own : getComputedStyle(body);
  const undo = overrideStyle(root, {
    boxSizing: 'border-box',
    width: `${width}px`,
    height: `${height}px`,
    minHeight: 0,
    margin: `${-top}px ${right - width}px 0 ${-left}px`,
    backgroundColor: 'transparent',
    backgroundImage: `${own.backgroundImage}, linear-gradient(${backgroundColor}, ${backgroundColor})`,
    backgroundRepeat: 'no-repeat',
    backgroundOrigin: 'border-box',
    overflow: 'hidden',
    overscrollBehavior: 'none',
  });
  // Mantine's wrapper has no `left`, and so would start where the content does.
  const wrappers = layers.flatMap(({ fixed }) => (fixed && fillsViewport(fixed) ? fixed : []));
  const undos = [undo, ...wrappers.map((wrapper) => overrideStyle(wrapper, { left: 0 }))];
  return () => stopAll(undos);
}
