import { stopAll } from '../../base/signals';
import { isObject, isSameValue, isString } from '../../base/values';
import { isHostConfig } from '../../connection/config';
import type { Part } from '../../connection/feature';
import type { Context } from '../../connection/types';
import { cssName } from '../../dom/css';
import { CONTEXT, OVERLAY_METHODS } from './protocol';

/** Puts what the host shares on the root. Where the site has no value, the guest's own stays. Returns the undo. */
function inherit({ lang, dir, styles }: Context): () => void {
  const root = document.documentElement;
  const undo: (() => void)[] = [];
  for (const [name, value] of Object.entries({ lang, dir })) {
    if (!value) continue;
    const own = root.getAttribute(name);
    root.setAttribute(name, value);
    undo.push(() => (own === null ? root.removeAttribute(name) : root.setAttribute(name, own)));
  }
  for (const [key, value] of Object.entries(styles ?? {})) {
    if (!value || !isString(value)) continue;
    const name = cssName(key);
    const own = root.style.getPropertyValue(name);
    root.style.setProperty(name, value);
    undo.unshift(() => root.style.setProperty(name, own));
  }
  return () => stopAll(undo);
}

/** List it after `dataGuest`, and before the role. */
export const contextGuest: Part = (plan) => {
  const { config, handshake } = plan;
  if (isHostConfig(config)) return;
  let stopInheriting: (() => void) | undefined;
  let hasChanged = false;

  function take(received: unknown): void {
    const context: Context = isObject(received) ? received : {};
    const isFirst = !plan.context;
    hasChanged = !isFirst && !isSameValue(plan.context, context);
    if (!isFirst && !hasChanged) return;
    plan.context = context;
    stopInheriting?.();
    if (config.inherit === true) stopInheriting = inherit(context);
  }

  plan.handshake = {
    readWelcome(welcome) {
      take(welcome.context);
      return handshake?.readWelcome?.(welcome);
    },
  };

  return ({ events, optionalMethods, registry }) => {
    const announce = (): void => void (hasChanged && events.emit('context', plan.context));
    for (const name of OVERLAY_METHODS) optionalMethods.add(name);
    events.on('connect', announce);
    registry.extensions.set(CONTEXT, (context: unknown) => {
      take(context);
      announce();
    });
  };
};
