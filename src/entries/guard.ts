export { guard } from '../extras/guard';
