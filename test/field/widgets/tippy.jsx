import 'tippy.js/dist/tippy.css';
import tippy, { hideAll } from 'tippy.js';
import { choose, show, TEXT } from './shared.jsx';

show({ 'card on hover': '<button>Open</button>' }, { 'card on hover': { layer: '.tippy-box' } });
tippy('button', { content: `${TEXT}<button>Last</button>`, allowHTML: true, interactive: true });
addEventListener('click', ({ target }) => target.textContent === 'Last' && choose() && hideAll());
