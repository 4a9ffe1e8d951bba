// The shop's own code. It knows the vendor only by its commands, and by the DOM events that its widgets emit.
const $ = (id) => document.getElementById(id);
const MOST_LINES = 60;

function showState(state) {
  $('state').textContent = $('state').className = state;
}

function showTraffic({ direction, message }) {
  const line = Object.assign(document.createElement('li'), { className: direction });
  line.dataset.direction = direction === 'out' ? 'shop → widget' : 'widget → shop';
  line.textContent = JSON.stringify({ ...message, jsonrpc: undefined });
  $('traffic').prepend(line);
  $('traffic').children[MOST_LINES]?.remove();
}

function control(id, action) {
  $(id).disabled = false;
  $(id).onclick = () => action().catch((error) => ($('result').textContent = `${error.code}: ${error.message}`));
}

document.addEventListener('acme:add-to-cart', ({ detail }) => {
  detail.count = $('cart').textContent = Number($('cart').textContent) + 1;
});

document.addEventListener('acme:error', ({ detail: { name, error } }) => {
  if (name !== 'reviews') return;
  $('loading').hidden = true;
  showState(error.code === 'ACCESS_DENIED' ? 'refused' : 'failed');
  $('result').textContent = `${error.code}: ${error.message}`;
});

// A result may come after its dialog has closed, so this is the place to act on one.
document.addEventListener('acme:result', ({ detail: { name, result } }) => {
  $('notice').textContent =
    name === 'checkout' ? 'Paid. Your kettle is on its way.' : `${result.name} has booked a tasting on ${result.day}.`;
});

async function buy() {
  $('notice').textContent = '';
  // The dialog itself says so if it cannot load.
  const { reason } = await Acme('run', 'checkout', { total: 64 }).catch(() => ({}));
  if (reason === 'abandoned')
    $('notice').textContent = 'You left during the payment. We will tell you if it went through.';
}

function signOut() {
  Acme('reset');
  for (const id of ['notice', 'result', 'traffic']) $(id).replaceChildren();
  $('cart').textContent = 0;
  $('filter').ariaPressed = false;
}

function setDark(isDark) {
  document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
  $('theme').textContent = isDark ? 'Light' : 'Dark';
  $('theme').onclick = () => setDark(!isDark);
}

document.addEventListener('acme:ready', ({ detail: { name, widget } }) => {
  if (name !== 'reviews') return;
  const applyFilter = () => widget.remote.filter($('filter').ariaPressed === 'true' ? 5 : 1);
  showState('connected');
  widget.on('message', showTraffic);
  widget.on('disconnect', () => showState('reconnecting'));
  widget.on('connect', async () => {
    showState('connected');
    $('result').textContent = `Reconnected, with ${await applyFilter()} reviews as before.`;
  });

  control('filter', async () => {
    $('filter').ariaPressed = $('filter').ariaPressed !== 'true';
    $('result').textContent = `${await applyFilter()} reviews match.`;
  });
  control('stream', async () => {
    let count = 0;
    for await (const headline of await widget.remote.headlines()) $('result').textContent = `${++count}. ${headline}`;
    $('result').textContent = `The stream ended after ${count} headlines.`;
  });
  control('reload', async () => widget.notify('reload'));
});

document.addEventListener('DOMContentLoaded', () => {
  let isSignedIn = false;
  setDark(matchMedia('(prefers-color-scheme: dark)').matches);
  $('buy').onclick = buy;
  $('account').onclick = () => {
    isSignedIn = !isSignedIn;
    $('account').textContent = isSignedIn ? 'Sign out, Ada' : 'Sign in';
    if (isSignedIn) Acme('configure', { user: { id: 1, name: 'Ada' } });
    else signOut();
  };
});

// The widget admits localhost. The same shop on 127.0.0.1 is another origin.
document.addEventListener('DOMContentLoaded', () => {
  const isAdmitted = location.hostname === 'localhost';
  $('elsewhere').hostname = isAdmitted ? '127.0.0.1' : 'localhost';
  if (!isAdmitted) $('elsewhere').textContent = 'Back to the admitted host';
});
