import 'choices.js/public/assets/styles/choices.css';
import Choices from 'choices.js';
import { choose, FRUITS, show } from './shared.jsx';

const app = show(
  {
    select: `<select>${FRUITS.slice(3)
      .map((name) => `<option>${name}</option>`)
      .join('')}</select>`,
  },
  { select: { layer: '.choices__list--dropdown', opener: '.choices__inner', last: '.choices__item--choice' } },
);
new Choices('select');
app.addEventListener('change', choose);
