import 'select2/dist/css/select2.css';
import $ from 'jquery';
import select2 from 'select2';
import { choose, FRUITS, show } from './shared.jsx';

show(
  {
    select: `<select style="width:200px"><option>Open</option>${FRUITS.slice(4)
      .map((name) => `<option>${name}</option>`)
      .join('')}</select>`,
  },
  { select: { layer: '.select2-dropdown' } },
);
select2(window, $);
$('select').select2().on('select2:select', choose);
