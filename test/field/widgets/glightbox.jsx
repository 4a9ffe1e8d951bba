import 'glightbox/dist/css/glightbox.css';
import GLightbox from 'glightbox';
import { choose, PHOTO, show } from './shared.jsx';

const lightbox = GLightbox({ elements: [{ href: PHOTO, type: 'image' }], onClose: choose });

show({ lightbox: '<button>Open</button>' }, { lightbox: { layer: '.gslide-image img', last: '.gclose' } }).onclick =
  () => lightbox.open();
