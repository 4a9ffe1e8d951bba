// A server component, with the package's component and with the container that the instructions hand out.
import { Booking } from 'acme/react';

export default function About() {
  return (
    <main>
      <h1>About us</h1>
      <Booking theme="dark">Book by phone</Booking>
      <div data-acme-widget="booking">
        <a href="#book">Book by phone</a>
      </div>
    </main>
  );
}
