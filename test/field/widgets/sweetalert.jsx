import Swal from 'sweetalert2';
import { choose, show, TEXT } from './shared.jsx';

show({ dialog: '<button>Open</button>' }).onclick = () =>
  Swal.fire({ title: 'Booking', html: TEXT, confirmButtonText: 'Last' }).then(choose);
