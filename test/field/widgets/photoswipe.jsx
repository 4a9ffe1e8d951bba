import 'photoswipe/style.css';
import PhotoSwipe from 'photoswipe';
import { choose, PHOTO, show } from './shared.jsx';

show(
  { lightbox: '<button>Open</button>' },
  { lightbox: { layer: 'img.pswp__img', last: '.pswp__button--close' } },
).onclick = () => {
  const lightbox = new PhotoSwipe({ dataSource: [{ src: PHOTO, width: 1200, height: 900 }] });
  lightbox.on('close', choose);
  lightbox.init();
};
