import 'bootstrap/dist/css/bootstrap.css';
import 'bootstrap';
import { choose, FRUITS, show, TEXT } from './shared.jsx';

const modal = (classes) => `<button class="btn btn-primary" data-bs-toggle="modal" data-bs-target="#modal">Open</button>
  <div class="modal fade" id="modal" tabindex="-1"><div class="modal-dialog ${classes}"><div class="modal-content" data-layer>
    <div class="modal-header"><h5 class="modal-title">Booking</h5></div><div class="modal-body">${TEXT}</div>
    <div class="modal-footer"><button class="btn btn-primary" data-bs-dismiss="modal">Last</button></div>
  </div></div></div>`;

show({
  dialog: modal(''),
  'centred dialog': modal('modal-dialog-centered modal-dialog-scrollable'),
  'dialog in a page of full height': `<style>body { min-height: 100vh }</style>${modal('')}`,
  drawer: `<button class="btn btn-primary" data-bs-toggle="offcanvas" data-bs-target="#drawer">Open</button>
    <div class="offcanvas offcanvas-end" id="drawer" tabindex="-1"><div class="offcanvas-body" data-layer>${TEXT}
    <button class="btn btn-primary" data-bs-dismiss="offcanvas">Last</button></div></div>`,
  menu: `<div class="dropdown"><button class="btn btn-primary" data-bs-toggle="dropdown">Open</button>
    <ul class="dropdown-menu" data-layer>${FRUITS.map((name) => `<li><button class="dropdown-item">${name}</button>`).join('')}</ul></div>`,
}).addEventListener('click', ({ target }) => target.textContent === 'Last' && choose());
