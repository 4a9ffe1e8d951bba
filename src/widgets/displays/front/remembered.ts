/* The launchers that are open in this tab. docs/overlays.md has the format, which later releases must still read. */
const VERSION = 1;

const keyOf = (prefix: string): string => `xdm:${prefix}`;

export function readOpen(prefix: string): unknown[] {
  try {
    const { v, open } = JSON.parse(sessionStorage.getItem(keyOf(prefix)) as string);
    if (v === VERSION && Array.isArray(open)) return open;
  } catch {
    // Storage is blocked, or holds nothing that we can read.
  }
  return [];
}

export function storeOpen(prefix: string, name: string, isOpen: boolean): void {
  const open = readOpen(prefix).filter((other) => other !== name);
  if (isOpen) open.push(name);
  try {
    if (open.length) sessionStorage.setItem(keyOf(prefix), JSON.stringify({ v: VERSION, open }));
    else sessionStorage.removeItem(keyOf(prefix));
  } catch {
    // Storage is blocked or full. The launcher works, and starts closed on the next page.
  }
}
