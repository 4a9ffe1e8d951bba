import { Rpc } from 'xdm-sdk/guest';
import type { BookingWidget } from './contracts';
import { saveBooking } from './server';
import { SITES } from './sites';

const form = document.forms[0];
const status = document.querySelector('output')!;

// The frame may be in the site's HTML, and load long before your script does. So it waits without a timeout.
const host = new Rpc<object, BookingWidget>(
  { acl: SITES, autoResize: true, connectTimeout: 0 },
  { methods: { clear: () => form.reset() } },
);

host.on('data', (options) => document.documentElement.classList.toggle('dark', options?.theme === 'dark'));
host.on('error', (error) => {
  // A visitor who follows the link in the container sees this page by itself, and may book.
  if (error.code !== 'ACCESS_DENIED') return;
  console.error(error.message, 'Is this site in src/sites.ts?');
  status.value = 'Booking is not available on this site.';
  document.querySelector('fieldset')!.disabled = true;
});

let isSaving = false;
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (isSaving) return;
  const fields = new FormData(form);
  const booking = { name: `${fields.get('name')}`.trim(), day: `${fields.get('day')}` };
  isSaving = true;
  status.value = 'Booking…';
  try {
    await saveBooking(booking);
    // The visitor may have begun the next one.
    if (new FormData(form).get('name') === fields.get('name')) form.reset();
    status.value = `See you on ${booking.day}, ${booking.name}.`;
    host.publish('booked', booking);
  } catch (error) {
    console.error(error);
    status.value = 'That could not be booked. Please try again.';
  } finally {
    isSaving = false;
  }
});
