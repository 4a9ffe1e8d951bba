// @vitest-environment jsdom
import { expect, test, vi } from 'vitest';
import { fakeHost } from 'xdm-sdk/testing';
import page from '../booking.html?raw';

test("takes the site's theme, and tells it of one booking for a double click", async () => {
  const site = fakeHost({ data: { theme: 'dark' } });
  document.body.innerHTML = page;
  await import('./booking');
  await vi.waitFor(() => expect(document.documentElement.className).toBe('dark'));

  document.querySelector('input')!.value = 'Ada';
  const button = document.querySelector('button')!;
  button.click();
  button.click();

  await vi.waitFor(() => expect(site.published).toEqual([['booked', { name: 'Ada', day: 'Friday' }]]));
  site.destroy();
});
