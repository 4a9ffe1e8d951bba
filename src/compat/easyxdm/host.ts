import { check } from '../../base/checks';
import { parseUrl } from '../../base/url';
import { isObject, isString } from '../../base/values';
import { legacyHostWire, legacyUrl } from '../old-wire/wire';
import { connect, verbatim, writeBack, type Config, type Side } from './channel';
import { apply } from './helpers';

// Random, since a page may hold several copies of the library.
let nextChannel = Math.floor(Math.random() * 10_000);

/** Gives the frame, and where it is to go. */
function createFrame(config: Config, name: string): [HTMLIFrameElement, HTMLElement] {
  const iframe = document.createElement('iframe');
  const container = isString(config.container) ? document.getElementById(config.container) : config.container;
  iframe.id = name;
  if (!container) Object.assign(iframe.style, { position: 'absolute', top: '-2000px', left: '0px' });
  const props = Object.entries(config.props ?? {}).filter(([key]) => key !== 'src');
  apply(iframe, { ...Object.fromEntries(props), name, frameBorder: 0 });
  return [iframe, container ?? document.body];
}

function postTo(iframe: HTMLIFrameElement, url: string, fields: Config['usePost']): void {
  const form = Object.assign(document.createElement('form'), { method: 'POST', action: url, target: iframe.name });
  for (const [name, value] of Object.entries(isObject(fields) ? fields : {}))
    form.append(Object.assign(document.createElement('input'), { name, value }));
  iframe.after(form);
  // A field may be named `submit` or `remove`.
  HTMLFormElement.prototype.submit.call(form);
  iframe.parentNode?.removeChild(form);
}

export function hostSide(config: Config, namespace?: string): Side {
  const url = config.remote && parseUrl(config.remote, location.href);
  check(url && /^https?:$/.test(url.protocol), 'remote', `the URL of a page, not "${config.remote}"`);
  // Programs join a base that ends in a slash to a path that starts with one.
  url.pathname = url.pathname.replace(/\/{2,}/g, '/');
  const { origin, href } = url;
  const channel = `${config.channel || `default${nextChannel++}`}`;
  const name = `easyXDM_${namespace ? `${namespace.replace('.', '_')}_` : ''}${channel}_provider`;
  const src = legacyUrl(href, channel, config.hash ? 'fragment' : 'query');
  writeBack(config, { isHost: true, remote: href, channel: config.channel || channel, props: config.props ?? {} });

  return {
    origin,
    start(listener) {
      const [iframe, container] = createFrame(config, name);
      writeBack(config, { container });
      const wireOptions = { allows: (actual: string) => actual === origin, expected: origin, channel };
      const { send, close } = connect(listener, {
        createWire: (link) => legacyHostWire(link, wireOptions, verbatim),
        target: () => iframe.contentWindow,
      });
      if (!config.usePost) iframe.src = src;
      container.appendChild(iframe);
      // Added after the frame is attached, or it would hear the `load` of the frame's first, empty page.
      if (config.onLoad) iframe.addEventListener('load', config.onLoad);
      if (config.usePost) postTo(iframe, src, config.usePost);
      return {
        send,
        close() {
          close();
          iframe.remove();
        },
      };
    },
  };
}
