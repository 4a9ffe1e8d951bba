import { useEffect, useRef, useState, type FormEvent } from 'react';
import { useHost } from 'xdm-sdk/react';
import type { BookingWidget } from './contracts';
import { saveBooking } from './server';
import { SITES } from './sites';

export function BookingForm() {
  const form = useRef<HTMLFormElement>(null);
  const isSaving = useRef(false);
  const [status, setStatus] = useState('');
  const { rpc, data, error } = useHost<object, BookingWidget>({
    acl: SITES,
    autoResize: true,
    // The frame may be in the site's HTML, and load long before your script does.
    connectTimeout: 0,
    methods: { clear: () => form.current?.reset() },
    // A visitor who follows the link in the container sees this page by itself, and may book.
    onError: ({ code, message }) => code === 'NO_HOST' || console.error(message, 'Is this site in src/sites.ts?'),
  });
  const isRefused = error?.code === 'ACCESS_DENIED';

  useEffect(() => void document.documentElement.classList.toggle('dark', data?.theme === 'dark'), [data?.theme]);

  async function book(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    if (isSaving.current) return;
    const fields = new FormData(event.currentTarget);
    const booking = { name: `${fields.get('name')}`.trim(), day: `${fields.get('day')}` };
    isSaving.current = true;
    setStatus('Booking…');
    try {
      await saveBooking(booking);
      // The visitor may have begun the next one.
      if (new FormData(form.current!).get('name') === fields.get('name')) form.current!.reset();
      setStatus(`See you on ${booking.day}, ${booking.name}.`);
      rpc?.publish('booked', booking);
    } catch (failure) {
      console.error(failure);
      setStatus('That could not be booked. Please try again.');
    } finally {
      isSaving.current = false;
    }
  }

  return (
    <form ref={form} onSubmit={book}>
      <fieldset disabled={isRefused}>
        <label>
          Name <input name="name" autoComplete="name" pattern=".*\S.*" required />
        </label>
        <label>
          Day
          <select name="day">
            <option>Friday</option>
            <option>Saturday</option>
          </select>
        </label>
        <button>Book</button>
      </fieldset>
      <output>{isRefused ? 'Booking is not available on this site.' : status}</output>
    </form>
  );
}
