import { useEffect, useRef, useState, type FormEvent } from 'react';
import { useHost } from 'xdm-sdk/react';
import type { ChatWidget } from './contracts';
import { sendMessage } from './server';
import { SITES } from './sites';

export function ChatForm() {
  const log = useRef<HTMLDivElement>(null);
  // One message at a time keeps them in order.
  const isSending = useRef(false);
  const [draft, setDraft] = useState('');
  const [status, setStatus] = useState('');
  const [messages, setMessages] = useState<string[]>([]);
  const { rpc, data } = useHost<object, ChatWidget>({ acl: SITES, autoResize: true });

  useEffect(() => void (log.current!.scrollTop = log.current!.scrollHeight), [messages]);

  async function send(event: FormEvent) {
    event.preventDefault();
    if (isSending.current) return;
    const text = draft.trim();
    isSending.current = true;
    // At once, so that the visitor can type on.
    setDraft('');
    setStatus('Sending…');
    try {
      await sendMessage(text, await data?.getToken?.());
      setMessages((earlier) => [...earlier, text]);
      setStatus('');
      rpc?.publish('sent', { text });
    } catch (error) {
      console.error(error);
      setDraft((typed) => `${text} ${typed}`.trim());
      setStatus('That could not be sent. Please try again.');
    } finally {
      isSending.current = false;
    }
  }

  return (
    <>
      <div ref={log} className="messages" role="log" tabIndex={0}>
        <p>{data?.user ? `Hello, ${data.user.name}.` : 'Hello.'}</p>
        {messages.map((text, index) => (
          <p key={index}>{text}</p>
        ))}
      </div>
      <form onSubmit={send}>
        <label>
          Message{' '}
          <input
            value={draft}
            onChange={({ target }) => setDraft(target.value)}
            autoComplete="off"
            pattern=".*\S.*"
            required
          />
        </label>
        <button>Send</button>
        <output>{status}</output>
      </form>
    </>
  );
}
