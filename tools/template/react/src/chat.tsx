import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { ChatForm } from './ChatForm';

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <ChatForm />
  </StrictMode>,
);
