import { installGlobal } from './global';
import library from './library';

installGlobal(library);
