// A contract types a widget's page, its definition, and your customers' code.

export interface Booking {
  name: string;
  day: string;
}

export interface BookingWidget {
  /** What a site may pass. */
  options: { theme?: 'light' | 'dark' };
  /** What the widget publishes. */
  events: { booked: Booking };
  /** What a site may call on it. */
  methods: { clear(): void };
}

export interface ChatWidget {
  options: {
    user?: { id: string; name: string };
    /** Gives a token from the site's server, which your server can verify. */
    getToken?(): string | Promise<string>;
  };
  events: { sent: { text: string } };
}
