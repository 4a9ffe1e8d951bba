import { onAbort, restartable } from '../../base/signals';
import { isObject, isSameValue, isString } from '../../base/values';
import type { Additions, Side } from '../../connection/feature';
import type { Context } from '../../core/types';
import { cssName } from '../../dom/css';
import { CONTEXT, type InheritConfig } from './protocol';

/** Puts what the host shares on the root. Where the site has no value, the guest's own stays. */
function inherit({ lang, dir, styles }: Context, signal: AbortSignal): void {
  const root = document.documentElement;
  for (const [name, value] of Object.entries({ lang, dir })) {
    if (!value) continue;
    const own = root.getAttribute(name);
    root.setAttribute(name, value);
    onAbort(signal, () => (own === null ? root.removeAttribute(name) : root.setAttribute(name, own)));
  }
  // All are read first, since a shorthand and its parts may both be shared.
  const shared = Object.entries(styles ?? {}).filter(([, value]) => value && isString(value));
  for (const name of shared.map(([key]) => cssName(key))) {
    const own = root.style.getPropertyValue(name);
    onAbort(signal, () => root.style.setProperty(name, own));
  }
  for (const [key, value] of shared) root.style.setProperty(cssName(key), value);
}

export function contextGuest({ config, events }: Side<InheritConfig>): Additions {
  // A page keeps its looks when its host has gone.
  const inheriting = restartable();
  let context: Context | undefined;
  let hasChanged = false;

  const announce = (): void => void (hasChanged && events.emit('context', context));

  function take(received: unknown): void {
    const next: Context = isObject(received) ? received : {};
    hasChanged = !!context && !isSameValue(context, next);
    if (context && !hasChanged) return;
    context = next;
    if (config.inherit) inherit(context, inheriting());
  }

  events.on('connect', announce);
  return {
    context: () => context,
    onWelcome: (welcome) => take(welcome.context),
    methods: {
      [CONTEXT](received: unknown) {
        take(received);
        announce();
      },
    },
  };
}
