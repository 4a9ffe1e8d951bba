import { check } from '../../base/checks';
import { filter, isFunction, isRecord } from '../../base/values';
import { warn } from '../../base/report';
import type { Container } from '../../frame/container';
import type { FrameProps } from '../../connection/frame';
import { sessionOf } from '../../core/peer';
import { apiKeys } from '../../connection/checks';
import type { RpcConfig } from '../../connection/config';
import type { LiveData, Part, Plan } from '../../connection/feature';
import type { RpcInstance } from '../../connection/rpc';
import { WIDGET_KEYS } from '../../widgets/definition';
import type { Widget } from '../../widgets/engine/widget';

// A symbol, so that programs cannot add parts.
const PART = /* @__PURE__ */ Symbol();

type WidgetConfig = RpcConfig & { [PART]?: Part };

/** Where a mounted widget joins the plan of its `Rpc`. List it between the dialect and the role. */
export const widgetPart: Part = (plan) => (plan.config as WidgetConfig)[PART]?.(plan);

function checkForOldWire({ name, definition, resolved: { values } }: Widget): void {
  check(!Object.keys(Object(definition.data)).length, 'data', 'left out on the old wire');
  // Frameworks mark elements with attributes that have no value.
  const lost = Object.keys(values).filter((key) => values[key] !== '');
  if (lost.length && !isFunction(definition.remote))
    warn(`The old wire cannot take the options of "${name}": ${lost.join(', ')}`);
}

export interface WidgetLink {
  readonly rpc: RpcInstance;
  /** Absent on the old wire. */
  readonly live: LiveData | undefined;
}

interface FramePlan {
  container: Container;
  props: FrameProps;
  model: HTMLIFrameElement | undefined;
  /** A frame to adopt, if the wire allows. */
  found: HTMLIFrameElement | undefined;
}

/** Makes a widget's `Rpc`. Its `update` goes to the widget's options, and then calls `onUpdate`. */
export function connectWidget(
  widget: Widget,
  { container, props, model, found }: FramePlan,
  onUpdate: () => void,
): WidgetLink {
  const { Host, definition, remote, listener } = widget;
  let joined!: Plan;
  if (remote instanceof Error) throw remote;

  const part: Part = (plan) => {
    joined = plan;
    plan.model = model;
    if (listener) plan.overlay = () => ({ display: definition.display?.mode, isOpen: listener.isOpen() });
    // The old wire has no place for data, and needs a URL of its own making.
    if (plan.dialect) return checkForOldWire(widget);
    Object.assign(plan.config, { data: widget.resolved.data, iframe: found });
    plan.handshake = { welcome: () => ({ reset: widget.untold.delete(widget.name) }) };
  };
  const isOfApi = (key: string): boolean => apiKeys().includes(key);
  const ofConfig = filter({ ...definition }, (key) => !isOfApi(key) && !WIDGET_KEYS.includes(key));
  const config: WidgetConfig = { ...ofConfig, remote, container, props, data: undefined, lazy: false, [PART]: part };
  const rpc = new Host(config, filter({ ...definition }, isOfApi));
  const { live } = joined;

  function update(changes: unknown): void {
    const { data, values } = widget.resolved;
    if (!isRecord(changes) || data !== values || sessionOf(rpc).lifecycle.closedBy) return live?.update(changes);
    widget.options.update(changes);
    onUpdate();
  }

  if (live) joined.live = { ...live, update };
  return { rpc, live };
}
