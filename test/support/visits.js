import { readFileSync } from 'node:fs';
import { until } from './common.js';
import { RECORDER, useSites, vendorLibrary } from './pages.js';

export const visitGuest = ({ config = '', script = 'dist/xdm.guest.min.js', head = '' } = {}) => `<!doctype html>${head}
  <body style="margin:0"><div style="height:200px"><input id="field"></div><script src="/${script}"></script><script>
  host = new xdm.Rpc({ acl: '*', autoResize: true, ${config} }, { methods: { data: () => host.data } });
  contexts = [];
  host.on('connect', () => (atConnect = host.context));
  if (host.context) host.on('context', (context) => contexts.push(context));
</script>`;

/** As `useSites`, for a vendor whose widget `it` is a launcher, and can be mounted inline. */
export function useVisits() {
  const sites = useSites();

  /** `extra` is source text for further keys of the widget, and `more` of the definition. */
  function openVisit(body, { extra = '', more = '', scripts, head = '' } = {}) {
    const code = scripts?.map((file) => readFileSync(file)).join('') ?? vendorLibrary('host', 'display');
    sites.serve(
      '/sdk.js',
      `${code};xdm.defineSdk({ namespace: 'Acme', ${more} widgets: {
        it: { remote: '${sites.vendor}/widget', display: xdm.launcher?.(), ${extra} },
        other: { remote: '${sites.vendor}/widget' } } })`,
    );
    return sites.open(`${RECORDER}<script src="/sdk.js"></script>${head}<body>${body}`);
  }

  beforeEach(() => sites.serve('/widget', visitGuest()));
  return Object.assign(sites, { openVisit });
}

/** The guest of the widget that was last ready, once that is the `count`th event. */
export async function guestAfter(page, count) {
  await until(
    () => page.evaluate(`events.length === ${count} && events.at(-1) === 'ready'`),
    () => page.evaluate('events'),
  );
  const frame = await (await page.evaluateHandle('widget.iframe')).contentFrame();
  await frame.evaluate('host.ready');
  return frame;
}

/** The data of that widget, as its guest has it after all that the site has said so far. */
export const dataOf = (page) => page.evaluate('widget.remote.data()');
