import '@shoelace-style/shoelace/dist/themes/light.css';
import '@shoelace-style/shoelace/dist/components/dialog/dialog.js';
import '@shoelace-style/shoelace/dist/components/option/option.js';
import '@shoelace-style/shoelace/dist/components/select/select.js';
import { choose, FRUITS, show, TEXT } from './shared.jsx';

const app = show({
  dialog: `<button onclick="this.nextElementSibling.show()">Open</button>
    <sl-dialog label="Booking">${TEXT}<button slot="footer" onclick="this.parentNode.hide()">Last</button></sl-dialog>`,
  select: `<sl-select placeholder="Open">${FRUITS.map((name) => `<sl-option value="${name}">${name}</sl-option>`).join('')}</sl-select>`,
});
app.addEventListener('sl-hide', choose);
