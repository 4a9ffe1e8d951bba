import { createRoot } from 'react-dom/client';

export const FRUITS = ['Apple', 'Banana', 'Cherry', 'Date', 'Elderberry', 'Fig', 'Grape', 'Last'];
export const LINES = [
  'Your table is held for ten minutes.',
  'Bring the confirmation.',
  'Dogs are welcome outside.',
  'Cancel up to a day before.',
  'We look forward to it.',
];

/** What the test waits for, after it has clicked the last thing in the layer. */
export const choose = () => (window.chosen = true);

// Playwright does not report a ResizeObserver's loop as an error.
window.errors = [];
addEventListener('error', ({ message }) => window.errors.push(message));

export const CASE = new URLSearchParams(location.search).get('case');

/**
 * Shows the case that the URL names: markup, or a component. Its `hints` give the test selectors for the `layer`, the
 * `opener` and the `last` thing in it, `keys` to type, and whether it `scrolls` on any page, or `mayHide` some pixels there.
 */
export function show(cases, hints = {}) {
  window.hints = hints[CASE];
  const app = document.getElementById('app');
  const Case = cases[CASE];
  if (typeof Case === 'string') app.innerHTML = Case;
  else createRoot(app).render(<Case />);
  return app;
}

export const Text = () => LINES.map((line) => <p key={line}>{line}</p>);
export const TEXT = LINES.map((line) => `<p>${line}</p>`).join('');
export const CARD = {
  background: '#fff',
  border: '1px solid #888',
  borderRadius: 8,
  padding: 12,
  boxSizing: 'border-box',
};

export const PHOTO = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="900"><rect width="1200" height="900" fill="teal"/><circle cx="600" cy="450" r="400" fill="gold"/></svg>',
)}`;
