import { check } from '../../base/checks';
import { drawer, launcher, modal } from '../display';

const { xdm } = globalThis as { xdm?: { defineSdk?: unknown } };
check(xdm?.defineSdk, 'xdm.display.min.js', 'after xdm.host.min.js, and before noConflict');
Object.assign(xdm, { modal, drawer, launcher });
