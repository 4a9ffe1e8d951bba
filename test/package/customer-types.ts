// A vendor's definition, and what its customers may and may not write.
import { defineSdk, type SdkDefinition, type WidgetDefinition } from 'xdm-sdk/host';
import { loadSdk } from 'xdm-sdk/loader';

interface BookingEvents {
  booked: { table: number };
}
interface Booking {
  options: { venue: string; theme?: 'light' | 'dark'; onBooked?(booking: { table: number }): void };
  events: BookingEvents;
  methods: { total(tip: number): number };
}

const booking: WidgetDefinition<Booking> = { remote: '/', events: ['booked'] };
const form: WidgetDefinition<Booking> = {
  remote: ({ venue }) => `/${encodeURIComponent(venue)}`,
  options: { venue: String },
};
const definition = {
  namespace: 'Acme',
  widgets: { booking, form, chat: { remote: '/', events: ['sent'] as const } },
  commands: { identify: (user: { id: string }) => user.id.length },
} satisfies SdkDefinition;
defineSdk(definition);
const acme = loadSdk<typeof definition>({ namespace: 'Acme', src: '/sdk.js' });

const widget = await acme('mount', 'booking', '#box', { venue: 'a', onBooked: ({ table }) => table.toFixed() });
export const total: number = await widget.remote.total(1);
export const length: number = await acme('identify', { id: 'a' });
export const remove: () => void = await acme('on', 'booked', ({ table }) => table.toFixed());
export const state: string | undefined = (await acme('debug'))[0]?.state;
acme('on', 'sent', () => {});
acme('mount', 'chat', '#box');
acme('open', 'booking');
acme('close', 'chat');
acme('hide', 'chat');
acme('configure', { theme: 'dark' });
acme('reset');
acme('reset', 'form');
loadSdk({ namespace: 'Any', src: '/sdk.js' })('anything', 1);

// @ts-expect-error a topic that the contract lacks
export const wrong: WidgetDefinition<Booking> = { events: ['boked'] };
// @ts-expect-error no such widget
acme('mount', 'boking', '#box', { venue: 'a' });
// @ts-expect-error a required option is missing
acme('mount', 'booking', '#box');
// @ts-expect-error an option of the wrong type
acme('open', 'booking', { venue: 'a', theme: 'blue' });
// @ts-expect-error no such option
acme('mount', 'booking', '#box', { venue: 'a', colour: 'red' });
// @ts-expect-error no such topic
acme('on', 'boked', () => {});
// @ts-expect-error the topic's data has no such member
acme('on', 'booked', ({ seat }) => seat);
// @ts-expect-error no such method
widget.remote.missing();
// @ts-expect-error an argument of the wrong type
widget.remote.total('1');
// @ts-expect-error no such command
acme('identfy', { id: 'a' });
// @ts-expect-error a command's argument of the wrong type
acme('identify', 'a');
// @ts-expect-error no such widget
acme('reset', 'forms');
