import { isFunction, isNative, kindOf, type Fields, type Handler } from '../base/values';

/** Reads a member that the author of `owner` wrote, as opposed to one the platform or the page added. */
function authoredMember(owner: object, key: string): unknown {
  if (key === 'constructor') return;
  if (Object.prototype.hasOwnProperty.call(owner, key)) return (owner as Fields)[key];
  // The last prototype in a chain is some realm's Object.prototype.
  for (let from = owner; (from = Object.getPrototypeOf(from)) && Object.getPrototypeOf(from);) {
    // A fixed tag marks a platform class, even where it is written in JavaScript, as in Node.
    if (Object.getOwnPropertyDescriptor(from, Symbol.toStringTag)?.value) return;
    const member: unknown = Object.getOwnPropertyDescriptor(from, key)?.value;
    if (isFunction(member)) return isNative(member) ? undefined : member;
  }
}

const isInstance = (owner: object): boolean =>
  !!Object.getPrototypeOf(Object.getPrototypeOf(owner) ?? Object.prototype);

/**
 * Finds the method that a name from the wire denotes, bound to its owner. A dotted name descends through plain objects,
 * and may end in a class instance. An instance's fields are its internals, such as a client of its server.
 */
export function findMethod(owner: object, name: string): Handler | undefined {
  const member = authoredMember(owner, name);
  if (isFunction(member)) return member.bind(owner);
  const dot = name.indexOf('.');
  const nested = dot > 0 && !isInstance(owner) && authoredMember(owner, name.slice(0, dot));
  if (['Object', 'Module', 'EventTarget'].includes(kindOf(nested)))
    return findMethod(nested as object, name.slice(dot + 1));
}
