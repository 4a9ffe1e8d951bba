import { Rpc } from 'xdm-sdk/guest';
import { SITES } from '../sites';

const form = document.forms[0];
const host = new Rpc({ acl: SITES, autoResize: true });

form.addEventListener('submit', (event) => {
  event.preventDefault();
  // Save it on your server here. The site gets the result with the event acme:close.
  host.remote.closeWidget({ isSent: true });
  form.reset();
});
