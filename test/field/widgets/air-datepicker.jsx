import 'air-datepicker/air-datepicker.css';
import AirDatepicker from 'air-datepicker';
import { choose, show } from './shared.jsx';

show(
  { 'date picker': '<input placeholder="Open">' },
  { 'date picker': { layer: '.air-datepicker', last: '.air-datepicker-cell' } },
);
new AirDatepicker('input', { autoClose: true, onSelect: choose });
