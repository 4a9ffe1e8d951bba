// Your server's API. These two only wait a moment: put your own requests here.
import type { Booking } from './contracts';

const pretend = (what: object): Promise<void> => new Promise((resolve) => setTimeout(resolve, 100, what));

export const saveBooking = (booking: Booking): Promise<void> => pretend({ booking });

/** Trust the token, once your server has verified it, and not the `user` that the site passed. */
export const sendMessage = (text: string, token: string | undefined): Promise<void> => pretend({ text, token });
