import { check } from '../base/checks';
import { isObject } from '../base/kinds';
import { warn } from '../base/report';
import type { Container } from '../frame/container';
import type { RpcConfig } from '../rpc/config';
import type { LiveData, Part, Plan } from '../rpc/plan';
import type { RpcInstance } from '../rpc/rpc';
import type { Widget } from './widget';

// A symbol, so that programs cannot add parts.
const PART = /* @__PURE__ */ Symbol();

type WidgetConfig = RpcConfig & { [PART]?: Part };

/** Where a mounted widget joins the plan of its `Rpc`. List it between the dialect and the role. */
export const widgetPart: Part = (plan) => (plan.config as WidgetConfig)[PART]?.(plan);

/** The site's options fill in the vendor's data, and override nothing. */
export function dataOf({ definition: { data = {} }, options }: Widget): unknown {
  return isObject(data) && !Array.isArray(data) ? { ...options, ...data } : data;
}

function checkForOldWire({ name, definition, options }: Widget): void {
  check(!Object.keys(Object(definition.data)).length, 'data', 'left out on the old wire');
  // Frameworks mark elements with attributes that have no value.
  const lost = Object.keys(options).filter((key) => options[key] !== '');
  if (lost.length) warn(`The old wire cannot take the options of "${name}": ${lost.join(', ')}`);
}

export interface WidgetLink {
  readonly rpc: RpcInstance;
  /** Absent on the old wire. */
  readonly live: LiveData | undefined;
}

/** Makes a widget's `Rpc`, on the frame `found` if it can. */
export function connectWidget(widget: Widget, container: Container, found?: HTMLIFrameElement): WidgetLink {
  const { Host, definition } = widget;
  let joined: Plan | undefined;

  const part: Part = (plan) => {
    joined = plan;
    // The old wire has no place for data, and needs a URL of its own making.
    if (plan.dialect) checkForOldWire(widget);
    else Object.assign(plan.config, { data: dataOf(widget), iframe: found });
  };
  const config: WidgetConfig = { ...definition, container, data: undefined, lazy: false, [PART]: part };
  const rpc = new Host(config, { ...definition, remote: undefined });
  return { rpc, live: joined?.live };
}
