import 'react-datepicker/dist/react-datepicker.css';
import DatePicker from 'react-datepicker';
import { choose, show } from './shared.jsx';

show(
  { 'date picker': () => <DatePicker placeholderText="Open" onChange={choose} /> },
  { 'date picker': { layer: '.react-datepicker', last: '.react-datepicker__day' } },
);
