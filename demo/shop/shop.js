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

document.addEventListener('acme:error', ({ detail: { error } }) => {
  showState(error.code === 'ACCESS_DENIED' ? 'refused' : 'failed');
  $('result').textContent = `${error.code}: ${error.message}`;
});

document.addEventListener('acme:close', ({ detail: { result } }) => {
  if (result) $('result').textContent = `${result.name} has booked a tasting on ${result.day}.`;
});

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
  $('account').onclick = () => {
    isSignedIn = !isSignedIn;
    $('account').textContent = isSignedIn ? 'Sign out, Ada' : 'Sign in';
    if (isSignedIn) Acme('configure', { user: { id: 1, name: 'Ada' } });
    else Acme('reset');
  };
});

// The widget admits localhost. The same shop on 127.0.0.1 is another origin.
document.addEventListener('DOMContentLoaded', () => {
  const isAdmitted = location.hostname === 'localhost';
  $('elsewhere').hostname = isAdmitted ? '127.0.0.1' : 'localhost';
  if (!isAdmitted) $('elsewhere').textContent = 'Back to the admitted host';
});
