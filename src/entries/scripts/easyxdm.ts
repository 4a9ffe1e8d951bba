import { installEasyXdm } from '../../easyxdm/library';

installEasyXdm();
