import '@shoelace-style/shoelace/dist/themes/light.css';
import '@shoelace-style/shoelace/dist/components/dialog/dialog.js';
import '@shoelace-style/shoelace/dist/components/option/option.js';
import '@shoelace-style/shoelace/dist/components/select/select.js';
import { choose, FRUITS, show, TEXT } from './shared.jsx';

const select = (names) =>
  `<sl-select placeholder="Open">${names.map((name) => `<sl-option value="${name}">${name}</sl-option>`).join('')}</sl-select>`;

const app = show({
  'long select': select(['Kiwi', ...FRUITS]),
  dialog: `<button onclick="this.nextElementSibling.show()">Open</button>
    <sl-dialog label="Booking">${TEXT}<button slot="footer" onclick="this.parentNode.hide()">Last</button></sl-dialog>`,
  select: select(FRUITS),
});
app.addEventListener('sl-hide', choose);
