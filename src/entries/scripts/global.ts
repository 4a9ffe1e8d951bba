import { isFunction, type Fields } from '../../base/values';

const globals = globalThis as { xdm?: unknown };
const previous = Object.getOwnPropertyDescriptor(globals, 'xdm');

/** A script build's members as one object, with `noConflict`. */
export function createLibrary(members: Fields): object {
  const { defineSdk } = members;
  const library: object = {
    ...members,
    // The vendor's copy of the library becomes `Acme.xdm`.
    ...(isFunction(defineSdk) && { defineSdk: (definition: unknown) => defineSdk(definition, { xdm: library }) }),
    /** Gives the global `xdm` back as it was, and returns the library. */
    noConflict(): unknown {
      if (globals.xdm === library) {
        if (previous) Object.defineProperty(globals, 'xdm', previous);
        else delete globals.xdm;
      }
      return library;
    },
  };
  return library;
}

export function installGlobal(library: object): void {
  globals.xdm = library;
}
