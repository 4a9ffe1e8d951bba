type Listener = (...args: unknown[]) => unknown;

/**
 * Vue merges the listeners of a component and its wrappers into an array, and passes `@ready.once` as `onReadyOnce`.
 * Returns a function that gives `props` with one plain function for each event.
 */
export function withPlainListeners<Props extends object>(props: Props): () => Props {
  const given = props as Record<string, unknown>;
  const fired = new Set<string>();
  const listenersOf = (key: string): Listener[] =>
    [given[key]].flat().filter((one) => typeof one === 'function') as Listener[];

  function join(name: string): Listener {
    return (...args) => {
      const listeners = [...listenersOf(name), ...(fired.has(name) ? [] : listenersOf(`${name}Once`))];
      fired.add(name);
      return listeners.map((listener) => listener(...args))[0];
    };
  }

  return () =>
    Object.fromEntries(
      Object.entries(given)
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => {
          if (!/^on[A-Z]/.test(key) || !listenersOf(key).length) return [key, value];
          const name = key.replace(/Once$/, '');
          return [name, join(name)];
        }),
    ) as Props;
}
