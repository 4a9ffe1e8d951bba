/* A vendor's mistakes. They need no page to find, so the plugin's build runs this too. */
import {
  check,
  checkOptions,
  flagOr,
  isNames,
  meantName,
  must,
  suggest,
  unknownOption,
  type Rule,
  type Rules,
} from '../base/checks';
import { isFunction, isRecord, isString } from '../base/values';
import { version } from '../base/version';
import { adviseHost, apiRules, hostRules } from '../config';
import { declaredIn, type Display, type SdkDefinition, type WidgetDefinition } from './definition';
import { normalizeName } from './names';

const TYPES = ['String', 'Number', 'Boolean', 'Object', 'Array', 'Function'];
// The site trusts these to come from us.
const OUR_EVENTS = ['ready', 'error', 'open', 'close'];

/** A command may pass options that nobody declares, so only a slip for a declared one is a mistake. */
const optionNames =
  (declared: string[]): Rule =>
  (names, path) => {
    check(isNames(names), path, 'a list of names');
    for (const name of names)
      if (!declared.includes(name) && meantName(name, declared))
        throw unknownOption(`${path}.${name}`, suggest(name, declared));
  };

function checkTypes(options: unknown, path: string): void {
  check(isRecord(options), path, 'an object, such as { partySize: Number }');
  for (const [key, type] of Object.entries(options))
    check(isFunction(type) && TYPES.includes(type.name), `${path}.${key}`, `one of ${TYPES.join(', ')}`);
}

const isTopic = (topic: unknown): boolean => isString(topic) && !OUR_EVENTS.includes(normalizeName(topic));

function checkWidget(widget: WidgetDefinition, path: string): void {
  const names = optionNames(Object.keys(widget?.options ?? {}));
  const rules: Rules = {
    ...hostRules(),
    ...apiRules(),
    options: checkTypes,
    answers: names,
    visitor: names,
    labels: flagOr({ error: 'string', retry: 'string' }),
    onReport: 'function',
    live: 'boolean',
    shadow: 'boolean',
    lazy: must((when) => when === !!when || when === 'visible', '"visible" or false'),
    preload: must((when) => when === false || when === 'intent' || when === 'idle', '"intent", "idle" or false'),
    events: must((topics) => [topics].flat().every(isTopic), `a list of topics, none of them ${OUR_EVENTS.join(', ')}`),
    display: must(
      (display: Display) => !display || display.version === version,
      `a call of modal(), drawer() or launcher(), of version ${version}`,
    ),
  };
  if (isRecord(widget as unknown)) checkOptions(widget, rules, `${path}.`, adviseHost);
  const { remote, html } = Object(widget) as WidgetDefinition;
  check(html ? (remote ?? 'about:blank') === 'about:blank' : remote, path, 'an object with either "remote" or "html"');
}

/** Throws `INVALID_CONFIG` for the first mistake. */
export function checkDefinition(definition: SdkDefinition): void {
  const { namespace, widgets, commands } = definition ?? {};
  checkOptions(definition, {
    namespace: null,
    widgets: 'object',
    commands: 'object',
    visitor: null,
    onReport: 'function',
    engine: null,
  });
  check(isString(namespace) && /^[a-z_$][\w$]*$/i.test(namespace), 'namespace', 'an identifier, such as "Acme"');
  for (const [name, widget] of Object.entries(widgets ?? {})) checkWidget(widget, `widgets.${name}`);
  checkOptions({ visitor: definition.visitor }, { visitor: optionNames(declaredIn(definition)) });
  for (const [name, command] of Object.entries(commands ?? {})) {
    const isOurs = /^(mount|unmount|ready|error)$/.test(name);
    check(isFunction(command) && !isOurs, `commands.${name}`, 'a function, not named like a built-in command');
  }
}
