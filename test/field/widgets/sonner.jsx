import { toast, Toaster } from 'sonner';
import { choose, show } from './shared.jsx';

const notify = () => toast('Saved', { duration: Infinity, action: { label: 'Last', onClick: choose } });

show(
  {
    notice: () => (
      <>
        <button onClick={notify}>Open</button>
        <Toaster />
      </>
    ),
  },
  { notice: { layer: '[data-sonner-toast]' } },
);
