import { Rpc } from 'xdm-sdk/guest';
import type { ChatWidget } from './contracts';
import { sendMessage } from './server';
import { SITES } from './sites';

const form = document.forms[0];
const host = new Rpc<object, ChatWidget>({ acl: SITES, autoResize: true });

host.on('data', (options) => {
  document.querySelector('#greeting')!.textContent = options?.user ? `Hello, ${options.user.name}.` : 'Hello.';
});

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const text = `${new FormData(form).get('text')}`;
  await sendMessage(text, await host.data?.getToken?.());
  document.querySelector('.messages')!.append(Object.assign(document.createElement('p'), { textContent: text }));
  form.reset();
  host.publish('sent', { text });
});
