export interface Booking {
  name: string;
  day: string;
}

export interface BookingWidget {
  /** What a site may pass, by `data-` attributes or to `mount`. */
  options: { theme?: 'light' | 'dark'; onBooked?(booking: Booking): void };
  /** What the widget publishes. */
  events: { booked: Booking };
  /** What a site may call on it. */
  methods: { reset(): void };
}
