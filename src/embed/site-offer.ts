import { check } from '../base/checks';
import type { RpcConfig } from '../rpc/config';
import type { Part } from '../rpc/plan';

/** The key under which a mount adds to a config what the site gave it. Programs cannot name it. */
export const SITE_OFFER = /* @__PURE__ */ Symbol();

export interface OfferingConfig extends RpcConfig {
  [SITE_OFFER]?: Pick<RpcConfig, 'data'>;
}

/** Takes up what the site gave a widget, where the wire can carry it. List it between the dialect and the role. */
export const siteOffer: Part = ({ config, dialect }) => {
  const offered = (config as OfferingConfig)[SITE_OFFER];
  if (!dialect) Object.assign(config, offered);
  else check(!Object.keys(Object(offered?.data)).length, 'data', 'left out on the old wire, as must options');
};
