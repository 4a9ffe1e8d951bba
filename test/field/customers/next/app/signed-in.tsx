'use client';
import { Acme } from 'acme';
import { useEffect } from 'react';

export function SignedIn() {
  useEffect(() => void Acme('configure', { user: { id: '7', name: 'Ada' }, getToken: () => 'a token' }), []);
  return null;
}
