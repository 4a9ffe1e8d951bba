import 'htmx.org';
import { show } from './shared.jsx';

show({ more: '<button hx-get="/more" hx-swap="afterend settle:0ms show:#end:bottom">Open</button>' });
