/*
 * The URL that a vendor's `remote` function makes of the site's options. No encoding keeps an id of `..` from leading
 * to another page, and the URL that we get may have been tidied already. So the function is tried again with a harmless
 * twin of each suspect option, and the two URLs must have the same shape.
 */
import { invalidConfig } from '../../base/checks';
import { parseUrl } from '../../base/url';
import { USES_REMOTE_FUNCTION } from '../../base/uses';
import { isSameValue, isString, type Fields } from '../../base/values';
import { mapValue } from '../../core/values/walk';
import type { WidgetDefinition } from '../definition';

type RemoteFunction = (options: Fields) => unknown;

interface Detour {
  defuse(text: string): string;
  shapeOf(url: URL): unknown;
}

const DOT_SEGMENT = /(^|[/\\])\s*((\.|%2e)\s*){1,2}([/\\?#]|$)/i;

const TO_OTHER_PAGE: Detour = {
  defuse: (text) => (DOT_SEGMENT.test(text) ? text.replace(/\./g, '_').replace(/%2e/gi, '%5f') : text),
  shapeOf: ({ pathname }) => pathname.length,
};

const TO_OTHER_ORIGIN: Detour = {
  // An option may be a whole path, which starts with one slash.
  defuse: (text) => text.replace(/(?!^\/([^/\\]|$))[/\\?#@]/g, 'x'),
  shapeOf: ({ origin }) => origin,
};

function urlFrom(remote: RemoteFunction, values: Fields): string {
  const result = remote({ ...values });
  if (isString(result) ? result.trim() : (result as URL)?.href) return `${result}`;
  throw result;
}

function takesDetour(remote: RemoteFunction, values: Fields, key: string, url: string, detour: Detour): boolean {
  const twin = mapValue(values[key], key, Infinity, (item) => (isString(item) ? detour.defuse(item) : item));
  try {
    if (isSameValue(twin, values[key])) return false;
    const urls = [url, urlFrom(remote, { ...values, [key]: twin })].map((text) => parseUrl(text, document.baseURI));
    return new Set(urls.map((one) => one && detour.shapeOf(one))).size > 1;
  } catch {
    // The function looks the option up, or checks it.
    return false;
  }
}

/** The widget's URL for these options, or why it has none. */
export function remoteFor(
  name: string,
  definition: WidgetDefinition,
  values: Fields,
): string | URL | Error | undefined {
  const { remote, origins } = definition;
  if (typeof remote !== 'function') return remote;
  return USES_REMOTE_FUNCTION ? callRemote(name, remote, origins, values) : undefined;
}

function callRemote(name: string, remote: RemoteFunction, origins: unknown, values: Fields): string | Error {
  let url: string;
  try {
    url = urlFrom(remote, values);
  } catch (given) {
    return invalidConfig(`widgets.${name}.remote`, `a function that returns a URL, but it gave ${given || 'nothing'}`);
  }
  // With `origins`, the vendor has said where an option may lead.
  const detours = origins ? [TO_OTHER_PAGE] : [TO_OTHER_PAGE, TO_OTHER_ORIGIN];
  const culprit = Object.keys(values).find((key) => detours.some((one) => takesDetour(remote, values, key, url, one)));
  return culprit ? invalidConfig(culprit, `a value that does not lead "${name}" to another page`) : url;
}
