import 'tom-select/dist/css/tom-select.css';
import TomSelect from 'tom-select';
import { choose, FRUITS, show } from './shared.jsx';

show(
  {
    select: `<select><option value="">Open</option>${FRUITS.slice(3)
      .map((name) => `<option>${name}</option>`)
      .join('')}</select>`,
  },
  { select: { layer: '.ts-dropdown', opener: '.ts-control' } },
);
new TomSelect('select', { onChange: choose });
