import 'photoswipe/style.css';
import PhotoSwipe from 'photoswipe';
import { CASE, choose, PHOTO, show } from './shared.jsx';

const BUTTON = '<button>Open</button>';
const HINTS = { layer: 'img.pswp__img', last: '.pswp__button--close' };

show({ lightbox: BUTTON, 'slow lightbox': BUTTON }, { lightbox: HINTS, 'slow lightbox': HINTS }).onclick = () => {
  const lightbox = new PhotoSwipe({
    dataSource: [{ src: PHOTO, width: 1200, height: 900 }],
    // As long as the usual animation may take on a busy phone.
    ...(CASE === 'slow lightbox' && { showAnimationDuration: 1200 }),
  });
  lightbox.on('close', choose);
  lightbox.init();
};
