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

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const text = input.value.trim();
  // At once, so that the visitor can type on, and a second press finds nothing to send.
  input.value = status.value = '';
  try {
    await sendMessage(text, await host.data?.getToken?.());
    messages.append(Object.assign(document.createElement('p'), { textContent: text }));
    messages.scrollTop = messages.scrollHeight;
    host.publish('sent', { text });
  } catch (error) {
    console.error(error);
    input.value = `${text} ${input.value}`.trim();
    status.value = 'That could not be sent. Please try again.';
  }
});
