import { useState } from 'react';
import { useHost } from 'xdm-sdk/react';
import type { ChatWidget } from './contracts';
import { sendMessage } from './server';
import { SITES } from './sites';

export function ChatForm() {
  const [messages, setMessages] = useState<string[]>([]);
  const { rpc, data } = useHost<object, ChatWidget>({ acl: SITES, autoResize: true });

  async function send(fields: FormData) {
    const text = `${fields.get('text')}`;
    await sendMessage(text, await data?.getToken?.());
    setMessages((earlier) => [...earlier, text]);
    rpc?.publish('sent', { text });
  }

  return (
    <>
      <div className="messages" role="log">
        <p>{data?.user ? `Hello, ${data.user.name}.` : 'Hello.'}</p>
        {messages.map((text, index) => (
          <p key={index}>{text}</p>
        ))}
      </div>
      <form action={send}>
        <label>
          Message <input name="text" autoComplete="off" required />
        </label>
        <button>Send</button>
      </form>
    </>
  );
}
