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

/** Shows the case that the URL names: markup, or a component. */
export function show(cases) {
  const app = document.getElementById('app');
  const Case = cases[new URLSearchParams(location.search).get('case')];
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
