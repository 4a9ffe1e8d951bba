export { library as default } from './library';
