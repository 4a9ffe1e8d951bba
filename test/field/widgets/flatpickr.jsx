import 'flatpickr/dist/flatpickr.css';
import flatpickr from 'flatpickr';
import { choose, show } from './shared.jsx';

show(
  { 'date picker': '<input placeholder="Open">' },
  { 'date picker': { layer: '.flatpickr-calendar', last: '.flatpickr-day' } },
);
flatpickr('input', { onChange: choose });
