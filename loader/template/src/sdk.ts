// Runs on your customers' pages.
import { launcher } from 'xdm-sdk/display';
import { defineSdk, type SdkDefinition, type WidgetDefinition } from 'xdm-sdk/host';
import type { BookingWidget } from './contracts';

const page = (name: string): URL => new URL(name, (document.currentScript as HTMLScriptElement).src);

const booking: WidgetDefinition<BookingWidget> = {
  remote: page('booking.html'),
  props: { title: 'Booking' },
  live: true,
  events: ['booked'],
};

const feedback = {
  remote: page('feedback.html'),
  props: { title: 'Feedback' },
  display: launcher(),
  preload: 'intent',
} satisfies WidgetDefinition;

const definition = { namespace: 'Acme', widgets: { booking, feedback } } satisfies SdkDefinition;

/** For `loadSdk<Definition>`, in a package for your customers. */
export type Definition = typeof definition;

defineSdk(definition);
