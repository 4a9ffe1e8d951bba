import { AcmeSession } from 'acme/react';
import Link from 'next/link';
import type { ReactNode } from 'react';

export const metadata = { title: 'A restaurant', icons: { icon: 'data:,' } };

async function getToken() {
  'use server';
  return 'a token';
}

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Link href="/">Home</Link> <Link href="/about">About</Link>
        <AcmeSession user={{ id: '7', name: 'Ada' }} getToken={getToken} />
        {children}
      </body>
    </html>
  );
}
