/* The options that `configure` gives the whole page, and which widget gets which. It is all that the front needs. */
import { meantName, suggest, unknownOption } from '../../base/checks';
import { defined, filter, isObject, isRecord, isSameValue, mergeOptions, type Fields } from '../../base/values';
import { copyData } from '../../core/values/walk';
import { declaredIn, type SdkDefinition, type WidgetDefinition } from '../definition';

export interface PageOptions {
  readonly visitorKeys: string[];
  /**
   * Merges `changes`, where `undefined` removes a key. With a `session`, they are all the props of that component, and
   * replace its last. Returns whether the visitor has changed or gone, in which case the last one's options have too.
   */
  configure(changes: Fields, session?: object): boolean;
  reset(): void;
  /** Those that the widget declares. If it declares none, those that no other widget does. */
  readFor(widget: WidgetDefinition): Fields;
}

/** `complain` tells the site of a mistake that stops nothing. */
export function createPageOptions(definition: SdkDefinition, complain: (error: Error) => void): PageOptions {
  const widgets = Object.values(definition.widgets ?? {});
  const declared = declaredIn(definition);
  const visitorKeys = visitorKeysOf(definition);
  /** An app may have several at once, as in its layout and in a page. */
  const sessions = new Map<object, Fields>();
  let page: Fields = {};

  /** A slip for one widget's `getToken` must not go to another widget, which takes any name. */
  function isWanted(key: string, value: unknown): boolean {
    if (value == null || [...declared, ...visitorKeys].includes(key)) return true;
    if (!meantName(key, declared) && widgets.some(({ options }) => !options)) return true;
    complain(unknownOption(key, suggest(key, declared)));
    return false;
  }

  const namesVisitor = (options: Fields): boolean => visitorKeys.some((key) => key in options);
  const ofSessions = (): Fields =>
    Object.assign({}, ...[...sessions.values()].map((props) => filter(props, (_key, value) => value != null)));

  /** Gives the page's options with these props, and whether they show by themselves that the visitor has changed. */
  function render(session: object, props: Fields): [Fields, boolean] {
    const [before, own = {}] = [ofSessions(), sessions.get(session)];
    if (Object.keys(props).length) sessions.set(session, props);
    else sessions.delete(session);
    const after = ofSessions();
    const isOther = [page, own, ...sessions.values()].some(namesVisitor)
      ? // Another session may be hidden, and still name the last visitor.
        namesVisitor(props) && isOtherVisitor(visitorKeys, own, props)
      : // Any prop could be the one that says who it is.
        Object.keys(before).some((key) => !isSameValue(before[key], after[key]));
    return [{ ...filter(page, (key) => !(key in before)), ...after }, isOther];
  }

  return {
    visitorKeys,
    configure(changes, session) {
      const given = filter(copyData(changes, 'options'), isWanted);
      const [next, isOther] = session ? render(session, given) : [mergeOptions(page, given), false];
      const isReset = isOther || isOtherVisitor(visitorKeys, page, next);
      if (isReset) {
        const isStale = (props: Fields): boolean =>
          props !== given && isOtherVisitor(visitorKeys, props, session ? { ...next, ...given } : given);
        for (const [key, props] of sessions) if (isStale(props)) sessions.delete(key);
      }
      page = defined(isReset ? { ...ofSessions(), ...(!session && given) } : next);
      return isReset;
    },
    reset() {
      page = {};
      sessions.clear();
    },
    readFor: ({ options }) =>
      filter(page, (key) => (options ? Object.keys(options).includes(key) : !declared.includes(key))),
  };
}

/* Who the visitor is. When that changes, nothing of the last one may stay. */

/** The options that say who the visitor is. */
export function visitorKeysOf({ visitor = ['user'], widgets = {} }: SdkDefinition): string[] {
  return [...new Set(Object.values(widgets).flatMap((widget) => widget.visitor ?? visitor))];
}

/** `undefined` for nobody, which apps also write as `null`, `''` or `{ id: undefined }`. */
function identityOf(value: unknown): unknown {
  const id = isRecord(value) ? (value.id ?? value) : value;
  if (isRecord(id)) return Object.values(id).some((member) => member != null) ? id : undefined;
  // An id is the same as a number and as a text.
  if (id || id === 0) return isObject(id) ? id : `${id}`;
}

/** Whether the visitor of `before` has changed or gone. A first sign-in is neither. */
export const isOtherVisitor = (keys: string[], before: Fields, after: Fields): boolean =>
  keys.some((key) => {
    const identity = identityOf(before[key]);
    return identity !== undefined && !isSameValue(identity, identityOf(after[key]));
  });
