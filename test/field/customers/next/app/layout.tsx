import Link from 'next/link';
import type { ReactNode } from 'react';
import { SignedIn } from './signed-in';

export const metadata = { title: 'A restaurant', icons: { icon: 'data:,' } };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Link href="/">Home</Link> <Link href="/about">About</Link>
        <SignedIn />
        {children}
      </body>
    </html>
  );
}
