// This becomes the script on your customers' pages. The build also runs it in Node, so use the page only inside functions.
import { launcher, type SdkDefinition, type WidgetDefinition } from 'xdm-sdk/lazy';
import type { BookingWidget, ChatWidget } from './contracts';

export type * from './contracts';

const booking: WidgetDefinition<BookingWidget> = {
  remote: 'booking.html',
  props: { title: 'Booking' },
  options: { theme: String },
  events: ['booked'],
  // New options reach the widget without a reload.
  live: true,
  // A framework that hydrates the page never meets the frame.
  shadow: true,
  // Menus and dialogs are drawn over the site, and do not push it down.
  overlap: true,
};

const chat: WidgetDefinition<ChatWidget> = {
  remote: 'chat.html',
  props: { title: 'Chat' },
  options: { user: Object, getToken: Function },
  events: ['sent'],
  // Signing in keeps the conversation. Signing out still clears it.
  live: true,
  display: launcher(),
  preload: 'intent',
  overlap: true,
};

export default { namespace: 'Acme', widgets: { booking, chat } } satisfies SdkDefinition;
