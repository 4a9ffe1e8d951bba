// A vendor's definition, and what its customers may and may not write.
import { h } from 'vue';
import { Rpc } from 'xdm-sdk';
import { Rpc as GuestRpc } from 'xdm-sdk/guest';
import { defineSdk, type SdkDefinition, type WidgetDefinition } from 'xdm-sdk/host';
import { loadSdk, type SdkEvents } from 'xdm-sdk/loader';
import * as react from 'xdm-sdk/react';
import * as vue from 'xdm-sdk/vue';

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
// @ts-expect-error an option of the wrong type
widget.update({ theme: 'purple' });
// @ts-expect-error no such topic
widget.subscribe('boked', () => {});
// @ts-expect-error only a host has this method
widget.remote.closeWidget();
// @ts-expect-error declared with the wrong type
export const mistyped: WidgetDefinition<Booking> = { options: { venue: Number } };
// @ts-expect-error declared, but not in the contract
export const unknown: WidgetDefinition<Booking> = { options: { colour: String } };

widget.update({ theme: undefined });
widget.subscribe('booked', ({ table }) => table.toFixed());
widget.subscribe<string>('outside the contract', (text) => text.length);
export const released: Rpc<Booking['methods']> = widget;
acme('error', (error) => error.code === 'LOAD_FAILED');
acme('error', (error: Error) => error.message);

// A second widget with no contract costs the first nothing.
const open: WidgetDefinition = { remote: '/' };
const two = { namespace: 'Acme', widgets: { booking, plain: { remote: '/' } } } satisfies SdkDefinition;
const three = { namespace: 'Acme', widgets: { booking, open } } satisfies SdkDefinition;
const [withPlain, withOpen] = [
  loadSdk<typeof two>({ ...two, src: '/' }),
  loadSdk<typeof three>({ ...three, src: '/' }),
];
withPlain('on', 'booked', ({ table }) => table.toFixed());
withOpen('on', 'booked', ({ table }) => table.toFixed());
withOpen('on', 'anything', () => {});
// @ts-expect-error no such topic
withPlain('on', 'bookd', () => {});

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface GlobalEventHandlersEventMap extends SdkEvents<typeof definition, 'Acme'> {}
}
addEventListener('acme:booked', ({ detail }) => detail.data.table.toFixed());
document.addEventListener('acme:ready', ({ detail }) => detail.name === 'booking' && detail.widget.remote.total(1));
// @ts-expect-error the topic's data has no such member
addEventListener('acme:booked', ({ detail }) => detail.data.seat);

const Component = react.createComponent(() => acme, 'booking');
Component({
  venue: 'a',
  className: 'b',
  onBooked: ({ table }) => table.toFixed(),
  ref: (rpc) => void rpc?.remote.total(1),
});
Component({ venue: 'a', onError: ({ code }) => code, onReady: (rpc) => rpc.update({ theme: 'dark' }) });
react.createComponent(() => acme, 'chat')({ anything: 1, onSent: () => {} });
react.createComponent(() => loadSdk({ namespace: 'Any', src: '/' }), 'any')({ anything: 1 });
// @ts-expect-error no such widget
react.createComponent(() => acme, 'bookings');
// @ts-expect-error a required option is missing
Component({});
// @ts-expect-error no such topic
Component({ venue: 'a', onBoked() {} });
const InVue = vue.createComponent(() => acme, 'booking');
h(InVue, { venue: 'a', onBooked: ({ table }) => table.toFixed() });
export const viaRef = (instance: InstanceType<typeof InVue>) => instance.rpc?.remote.total(1);
// @ts-expect-error an option of the wrong type
h(InVue, { venue: 'a', theme: 'purple' });

// The guest's side of the same contract.
const methods = { total: async (tip: number) => tip };
const host = new GuestRpc<object, Booking>({}, { methods });
export const theme: 'light' | 'dark' | undefined = host.data?.theme;
export const asked: Promise<void> | undefined = host.data?.onBooked?.({ table: 1 });
host.publish('booked', { table: 1 });
host.on('data', ({ venue }) => venue.length);
host.remote.closeWidget();
new Rpc<object, Booking>({ autoResize: true }, { methods }).publish('booked', { table: 1 });
new Rpc<Booking['methods'], Booking>({ remote: '/' }).update({ theme: 'dark' });
react.useHost<object, Booking>({ methods }).data?.venue.trim();
vue.useHost<object, Booking>({ methods }).rpc.value?.publish('booked', { table: 1 });
new GuestRpc({}).remote.watchViewport(({ top }) => top.toFixed());
// @ts-expect-error no such topic
host.publish('boked', { table: 1 });
// @ts-expect-error the topic's data is missing
host.publish('booked');
// @ts-expect-error the contract's methods are missing
new GuestRpc<object, Booking>({});
// @ts-expect-error a method with the wrong result
react.useHost<object, Booking>({ methods: { total: () => 'a' } });

const Session = react.createSessionComponent(() => withPlain);
Session({ venue: null, theme: 'dark' });
