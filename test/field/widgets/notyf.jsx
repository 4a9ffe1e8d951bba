import 'notyf/notyf.min.css';
import { Notyf } from 'notyf';
import { choose, show } from './shared.jsx';

const notyf = new Notyf({ duration: 0 });

show({ notice: '<button>Open</button>' }, { notice: { layer: '.notyf__toast', last: '.notyf__message' } }).onclick =
  () => notyf.success('Last').on('click', () => choose() && notyf.dismissAll());
