import { installEasyXdm } from '../../compat/easyxdm/library';

installEasyXdm();
