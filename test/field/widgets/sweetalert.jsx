import Swal from 'sweetalert2';
import { choose, show, TEXT } from './shared.jsx';

show({ dialog: '<button>Open</button>' }).onclick = () =>
  Swal.fire({ title: 'Booking', html: TEXT, confirmButtonText: 'Last' }).then(choose);
window.toast = () =>
  Swal.fire({
    toast: true,
    position: 'bottom-end',
    title: 'Saved',
    text: TEXT.replace(/<.*?>/g, ' '),
    showConfirmButton: false,
  });
