import { toast, ToastContainer } from 'react-toastify';
import { choose, show } from './shared.jsx';

const notify = () => toast.error('Last', { autoClose: false, closeOnClick: true, onClick: choose });

show(
  {
    notice: () => (
      <>
        <button onClick={notify}>Open</button>
        <ToastContainer />
      </>
    ),
  },
  { notice: { layer: '.Toastify__toast' } },
);
