import { installGlobal } from './library';

installGlobal();
