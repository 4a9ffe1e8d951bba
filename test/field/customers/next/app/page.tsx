'use client';
import { Booking } from 'acme/react';
import { useState } from 'react';

export default function Home() {
  const [heard, setHeard] = useState('');
  const [isDark, setDark] = useState(false);
  return (
    <main>
      <button onClick={() => setDark(true)}>Dark</button>
      <Booking theme={isDark ? 'dark' : 'light'} onBooked={({ name }) => setHeard(`Heard ${name}`)}>
        Book by phone
      </Booking>
      <p>{heard}</p>
    </main>
  );
}
