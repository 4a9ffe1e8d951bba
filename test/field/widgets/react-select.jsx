import Select from 'react-select';
import { choose, FRUITS, show } from './shared.jsx';

const options = FRUITS.map((name) => ({ value: name, label: name }));

show(
  { select: () => <Select classNamePrefix="s" placeholder="Open" options={options} onChange={choose} /> },
  { select: { layer: '.s__menu', opener: '.s__control' } },
);
