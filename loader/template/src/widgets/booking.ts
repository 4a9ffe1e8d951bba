import { Rpc } from 'xdm-sdk/guest';
import type { BookingWidget } from '../contracts';
import { SITES } from '../sites';

const form = document.forms[0];
const status = document.querySelector('output') as HTMLOutputElement;
const methods: BookingWidget['methods'] = { reset: () => form.reset() };

// The frame may be in the site's HTML, and load long before your script does. So it waits without a timeout.
const host = new Rpc({ acl: SITES, autoResize: true, connectTimeout: 0 }, { methods });

// They come from the site, so trust them no further than any other input.
const options = () => (host.data ?? {}) as BookingWidget['options'];

host.on('data', () => document.documentElement.classList.toggle('dark', options().theme === 'dark'));
host.on('error', (error) => {
  console.error(error.message, 'Is this site in src/sites.ts?');
  status.value = 'Booking is not available on this site.';
  (document.querySelector('fieldset') as HTMLFieldSetElement).disabled = true;
});

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const fields = new FormData(form);
  const booking = { name: `${fields.get('name')}`, day: `${fields.get('day')}` };
  const { onBooked } = options();
  // Save it on your server here.
  status.value = `See you on ${booking.day}, ${booking.name}.`;
  host.publish('booked', booking);
  if (typeof onBooked === 'function') onBooked(booking);
});
