// PhotoSwipe as its guide sets it up: the photo grows out of a thumbnail, over a placeholder.
import 'photoswipe/style.css';
import PhotoSwipe from 'photoswipe';
import Lightbox from 'photoswipe/lightbox';
import { CASE, PHOTO } from './shared.jsx';

const gallery = document.getElementById('app');
const fetched = () => new Promise((resolve) => setTimeout(resolve, 100, { default: PhotoSwipe }));
gallery.innerHTML = `<a href="${PHOTO}" data-pswp-width="1200" data-pswp-height="900"><img src="${PHOTO}" width="120" height="90"></a>`;

const lightbox = new Lightbox({ gallery, children: 'a', pswpModule: CASE.includes('fetched') ? fetched : PhotoSwipe });
if (CASE.includes('placeholder')) lightbox.addFilter('isKeepingPlaceholder', () => true);
lightbox.init();
