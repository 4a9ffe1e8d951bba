import { Rpc } from 'xdm-sdk/guest';
import type { ChatWidget } from './contracts';
import { sendMessage } from './server';
import { SITES } from './sites';

const form = document.forms[0];
const input = form.querySelector('input')!;
const status = form.querySelector('output')!;
const messages = document.querySelector('.messages')!;
const host = new Rpc<object, ChatWidget>({ acl: SITES, autoResize: true });

host.on('data', (options) => {
  document.querySelector('#greeting')!.textContent = options?.user ? `Hello, ${options.user.name}.` : 'Hello.';
});

// One message at a time keeps them in order.
let isSending = false;
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (isSending) return;
  const text = input.value.trim();
  isSending = true;
  // At once, so that the visitor can type on.
  input.value = '';
  status.value = 'Sending…';
  try {
    await sendMessage(text, await host.data?.getToken?.());
    messages.append(Object.assign(document.createElement('p'), { textContent: text }));
    messages.scrollTop = messages.scrollHeight;
    status.value = '';
    host.publish('sent', { text });
  } catch (error) {
    console.error(error);
    input.value = `${text} ${input.value}`.trim();
    status.value = 'That could not be sent. Please try again.';
  } finally {
    isSending = false;
  }
});
