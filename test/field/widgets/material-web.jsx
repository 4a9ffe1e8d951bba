import '@material/web/dialog/dialog.js';
import '@material/web/select/outlined-select.js';
import '@material/web/select/select-option.js';
import { choose, FRUITS, show, TEXT } from './shared.jsx';

const options = FRUITS.slice(2).map(
  (name) => `<md-select-option value="${name}"><div slot="headline">${name}</div></md-select-option>`,
);
const app = show({
  dialog: `<button onclick="this.nextElementSibling.show()">Open</button>
    <md-dialog><div slot="headline">Booking</div><div slot="content">${TEXT}</div>
    <div slot="actions"><button onclick="this.closest('md-dialog').close()">Last</button></div></md-dialog>`,
  select: `<md-outlined-select aria-label="Open" data-opener>${options.join('')}</md-outlined-select>`,
});
for (const type of ['change', 'close']) app.addEventListener(type, choose, true);
