/* A vendor's mistakes. They need no page to find, so the plugin's build runs this too. */
import { check, checkKeys, checkOptional, meantName, suggest, unknownOption } from '../base/checks';
import { isFunction, isRecord, isString } from '../base/values';
import { version } from '../base/version';
import { adviseHost, apiKeys, checkFrameFeatures, frameKeys, isNames } from '../connection/checks';
import { declaredIn, WIDGET_KEYS, type SdkDefinition, type WidgetDefinition } from './definition';
import { normalizeName } from './names';

const TYPES = ['String', 'Number', 'Boolean', 'Object', 'Array', 'Function'];
// The site trusts these to come from us.
const OUR_EVENTS = ['ready', 'error', 'open', 'close'];

/** A command may pass options that nobody declares, so only a slip for a declared one is a mistake. */
function checkOptionNames(names: unknown, path: string, declared: string[]): void {
  check(names == null || isNames(names), path, 'a list of names');
  for (const name of names ?? []) {
    if (!declared.includes(name) && meantName(name, declared))
      throw unknownOption(`${path}.${name}`, suggest(name, declared));
  }
}

function checkWidget(widget: WidgetDefinition, name: string): void {
  const path = `widgets.${name}.`;
  const known = [...frameKeys(), ...apiKeys(), ...WIDGET_KEYS];
  check(isRecord(widget as unknown), `widgets.${name}`, 'an object with "remote" or "html"');
  checkKeys(widget, known, path, (key) => adviseHost(key, known));
  const { remote, html, options, events, display, preload, lazy } = widget;
  check(remote || html, `widgets.${name}`, 'an object with "remote" or "html"');
  checkFrameFeatures(widget, path);
  checkOptional(widget, 'boolean', ['live', 'shadow'], path);
  check(!lazy || /^(visible|true)$/.test(lazy), `${path}lazy`, '"visible" or false');
  check(!preload || /^(intent|idle)$/.test(preload), `${path}preload`, '"intent", "idle" or false');
  check(
    !display || display.version === version,
    `${path}display`,
    `a call of modal(), drawer() or launcher(), of version ${version}`,
  );
  check(
    [events ?? []].flat().every((topic) => isString(topic) && !OUR_EVENTS.includes(normalizeName(topic))),
    `${path}events`,
    `a list of topics, none of them ${OUR_EVENTS.join(', ')}`,
  );
  check(options == null || isRecord(options), `${path}options`, 'an object, such as { partySize: Number }');
  for (const [key, type] of Object.entries(options ?? {}))
    check(isFunction(type) && TYPES.includes(type.name), `${path}options.${key}`, `one of ${TYPES.join(', ')}`);
  for (const key of ['answers', 'visitor'] as const)
    checkOptionNames(widget[key], path + key, Object.keys(options ?? {}));
}

/** Throws `INVALID_CONFIG` for the first mistake. */
export function checkDefinition(definition: SdkDefinition): void {
  const { namespace, widgets = {}, commands = {} } = definition ?? {};
  checkKeys(Object(definition), ['namespace', 'widgets', 'commands', 'visitor', 'engine']);
  check(isString(namespace) && /^[a-z_$][\w$]*$/i.test(namespace), 'namespace', 'an identifier, such as "Acme"');
  checkOptional(definition, 'object', ['widgets', 'commands']);
  for (const [name, widget] of Object.entries(widgets)) checkWidget(widget, name);
  checkOptionNames(definition.visitor, 'visitor', declaredIn(definition));
  for (const [name, command] of Object.entries(commands)) {
    const isOurs = /^(mount|unmount|ready|error)$/.test(name);
    check(isFunction(command) && !isOurs, `commands.${name}`, 'a function, not named like a built-in command');
  }
}
