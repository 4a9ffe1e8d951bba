import toast, { Toaster } from 'react-hot-toast';
import { choose, show } from './shared.jsx';

const notify = () =>
  toast(<span onClick={() => choose() && toast.dismiss()}>Last</span>, { duration: Infinity, className: 'toast' });

show(
  {
    notice: () => (
      <>
        <button onClick={notify}>Open</button>
        <Toaster />
      </>
    ),
  },
  { notice: { layer: '.toast' } },
);
