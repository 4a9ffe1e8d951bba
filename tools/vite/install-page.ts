/* The page that tells site owners what to paste. */
import { componentName, kebabCase, sessionName, tagName } from './names';
import type { Project, Widget } from './project';
import { FRONT } from './scripts';

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (unit) => `&#${unit.charCodeAt(0)};`);
const block = (text: string): string => `<pre>${escapeHtml(text)}</pre>`;
const code = (text: string): string => `<code>${escapeHtml(text)}</code>`;

const STYLE = `body { max-width: 680px; margin: 40px auto; padding: 0 16px; font: 16px/1.5 system-ui, sans-serif }
pre { padding: 12px; border-radius: 8px; background: #8882; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; user-select: all }`;

const ATTRIBUTE_VALUES: Record<string, string> = {
  String: 'text',
  Number: 'a number',
  Boolean: 'true or false',
  Object: 'JSON',
  Array: 'JSON',
};

/** The guest's own URL, and the attributes that a `remote` function needs for it, each with a word to replace. */
export function addressOf({ remote }: Widget, base: string): { url?: string; attributes: string } {
  const used = new Map<string, string>();
  const options = new Proxy(
    {},
    {
      get: (_options, key) =>
        used.set(String(key), `YOUR_${kebabCase(String(key)).replace(/-/g, '_').toUpperCase()}`).get(String(key)),
    },
  );
  let url;
  try {
    const given = typeof remote === 'function' ? remote(options) : remote;
    url = given && new URL(`${given}`.trim().replace(/^\/(?!\/)/, ''), base).href;
  } catch {
    // The function wants real options, so the container gets text in place of a link.
  }
  return { url, attributes: [...used].map(([key, word]) => ` data-${kebabCase(key)}="${word}"`).join('') };
}

/** What to put where the widget should be. It is a link until the script has run, and wherever scripts are stripped. */
export function markupOf({ namespace, base }: Project, name: string, widget: Widget): string {
  const { url, attributes } = addressOf(widget, base);
  const title = escapeHtml(widget.props?.title ?? componentName(name));
  const marks = `data-${namespace.toLowerCase()}-${widget.display ? 'open' : 'widget'}="${escapeHtml(name)}"${attributes}`;
  const link = url && `href="${escapeHtml(url)}"`;
  if (widget.display) return link ? `<a ${link} ${marks}>${title}</a>` : `<button ${marks}>${title}</button>`;
  return `<div ${marks}>${link ? `<a ${link}>${title}</a>` : title}</div>`;
}

/** A value that runs as it stands. */
function exampleOf(key: string, type: string): string {
  if (type === 'Object')
    return /^(user|visitor|customer)$/i.test(key) ? "{ id: 'YOUR_USER_ID', name: 'YOUR_USER_NAME' }" : '{}';
  return /^on[A-Z]/.test(key)
    ? '(data) => console.log(data)'
    : `async () => 'YOUR_${kebabCase(key.replace(/^get(?=[A-Z])/, ''))
        .replace(/-/g, '_')
        .toUpperCase()}'`;
}

function describeWidget(project: Project, name: string, widget: Widget): string {
  const { namespace } = project;
  const attributes = Object.entries(widget.options ?? {}).flatMap(([key, type]) =>
    ATTRIBUTE_VALUES[type.name] ? `${code(`data-${kebabCase(key)}`)} (${ATTRIBUTE_VALUES[type.name]})` : [],
  );
  const commandOnly = Object.entries(widget.options ?? {}).flatMap(([key, type]) =>
    /Function|Object/.test(type.name) ? key : [],
  );
  const purpose = !widget.display
    ? 'Paste this where it should be.'
    : widget.display.mode === 'launcher'
      ? 'Its button is on every page that has the snippet. A link like this opens it too.'
      : 'Paste this for a link that opens it.';
  const listeners = [widget.events ?? []]
    .flat()
    .map(
      (topic) =>
        `<script>${namespace}('on', ${JSON.stringify(topic).replace(/</g, '\\x3c')}, (data) => console.log(data))</script>`,
    );
  const examples = commandOnly.map(
    (key) =>
      `  ${/^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key)}: ${exampleOf(key, `${widget.options?.[key]?.name}`)},\n`,
  );
  const configuring = `<p>Pass ${commandOnly.map(code).join(', ')} from a script, with your own values:</p>
${block(`<script>\n${namespace}('configure', {\n${examples.join('')}});\n</script>`)}`;
  return `<h2>${escapeHtml(widget.props?.title ?? componentName(name))}</h2>
<p>${purpose}${attributes.length ? ` It takes ${attributes.join(', ')}.` : ''}</p>
${block(markupOf(project, name, widget))}
${commandOnly.length ? configuring : ''}
${listeners.length ? `<p>To hear its events:</p>${block(listeners.join('\n'))}` : ''}`;
}

export function installPage(project: Project, packageName: string): string {
  const { namespace, widgets, base, snippet } = project;
  const entries = Object.entries(widgets);
  const [name = '', widget = {}] = entries.find(([, { display }]) => !display) ?? entries[0] ?? [];
  const origins = new Set(
    [base, ...entries.map(([, each]) => addressOf(each, base).url ?? base)].map((url) => new URL(url).origin),
  );
  const title = escapeHtml(`Add ${namespace} to your site`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
<h1>${title}</h1>
<p>Paste this snippet once on each page, above any script that calls ${code(namespace)}.</p>
${block(snippet)}
${entries.map((entry) => describeWidget(project, ...entry)).join('\n')}
<h2>When the visitor signs out</h2>
<p>Run ${code(`${namespace}('reset')`)}, which clears every widget. This button does:</p>
${block(`<button type="button" onclick="${namespace}('reset')">Sign out</button>`)}
<h2>In a WordPress post, or another editor that may remove scripts</h2>
<p>Paste this alone, as HTML. If the editor removes the script, visitors get a link.</p>
${block(`${markupOf(project, name, widget)}\n<script async crossorigin src="${escapeHtml(base + FRONT)}"></script>`)}
<h2>In an app</h2>
<p>Run ${code(`npm install ${packageName}`)}. It needs no snippet.</p>
<ul>
<li>In React or Vue, import ${code(componentName(name))} from ${code(`${packageName}/react`)} or ${code(`${packageName}/vue`)}.</li>
<li>Put ${code(sessionName(namespace))} from there in your layout. It loads the script, and its props say who is signed in.</li>
<li>In any other framework, import ${code(`${packageName}/elements`)} and write ${code(`<${tagName(namespace, name)}>`)}.</li>
</ul>
<h2>If it does not work</h2>
<ul>
<li>Send us your site's address, so that we can allow it.</li>
<li>With a Content Security Policy, put your nonce on the snippet, and allow ${[...origins].map(code).join(' and ')} in ${code('frame-src')}.</li>
<li>Run ${code(`${namespace}('debug')`)} in the browser's console, and send us what it prints.</li>
</ul>
</main>
</html>
`;
}
