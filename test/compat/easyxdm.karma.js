// Each program must log the same with our file in place of easyXDM's, on either side or both.
import { expect } from 'chai';
import { PROGRAMS } from './easyxdm-programs.js';
import { element, GUEST, loaded, OTHER, page, told } from '../support/karma.js';

const SITE_COPY = `<script>easyXDM = "the site's own"</script>`;
const THEIRS = `${SITE_COPY}<script>module = {}</script><script src="/node_modules/easyxdm/lib/easyXDM.js"></script><script>easyXDM = module.exports</script>`;
const OURS = `${SITE_COPY}<script src="/dist/easyXDM.min.js"></script>`;

const LOGGER = `<script>
  lines = [];
  log = (...values) => void lines.push(JSON.stringify(values));
  done = (...values) => tell([...lines, JSON.stringify(values)]);
</script>`;

/** As an expression, whichever way it was written. */
const sourceOf = (program) => `${program}`.replace(/^(host|guest)\(/, 'function (');

/** The guest is made in its page's head, before there is a body. */
const guestUrl = (library, guest, site = GUEST) =>
  page(null, { site, library: `${library}<script>(${sourceOf(guest)})()</script>` });

function run({ host, guest, body, isSameOrigin }, hostLibrary, guestLibrary) {
  const news = told();
  const args = [guestUrl(guestLibrary, guest, isSameOrigin ? OTHER : GUEST)];
  const main = `(remote) => addEventListener('load', () => (${sourceOf(host)})(remote))`;
  const iframe = element('iframe', {
    src: page(main, { site: OTHER, head: LOGGER, library: hostLibrary, body, args }),
  });
  return news.next().finally(() => iframe.remove());
}

describe('easyXDM.min.js', () => {
  for (const [name, program] of Object.entries(PROGRAMS)) {
    it(`runs ${name} as easyXDM does`, async () => {
      const expected = await run(program, THEIRS, THEIRS);
      expect(expected.join('\n')).to.contain(program.shows);
      expect(await run(program, OURS, THEIRS), 'our host').to.eql(expected);
      expect(await run(program, THEIRS, OURS), 'our guest').to.eql(expected);
      expect(await run(program, OURS, OURS), 'both ours').to.eql(expected);
    });
  }

  /* global easyXDM, done */
  it('admits no near miss of an ACL entry, and skips an entry that it refuses', async () => {
    function guest() {
      const lists = [
        'http://127.0.0.1',
        'http://127.0.0..:*',
        '^http://127',
        [],
        ['http://a/path', '^http://127\\.0\\.0\\.1:\\d+'],
      ];
      const outcomes = lists.map((acl) => {
        try {
          return !!new easyXDM.Socket({ acl, lazy: true });
        } catch (error) {
          return error.code;
        }
      });
      new easyXDM.Socket({}).postMessage(outcomes);
    }
    const host = (remote) => new easyXDM.Socket({ remote, onMessage: (text) => done(text) });
    expect(await run({ host, guest }, OURS, OURS)).to.eql([`["${'ACCESS_DENIED,'.repeat(4)}true"]`]);
  });

  it('tells a host that lies about its origin nothing, and obeys it in nothing', async () => {
    const news = told();
    function guest() {
      new easyXDM.Socket({ acl: 'https://shop.example', onMessage: window.tell }).postMessage('secret');
      addEventListener('message', ({ data }) => data === 'fence' && setTimeout(() => window.tell(window.noise.join())));
    }
    const iframe = element('iframe', {
      src: `${guestUrl(OURS, guest)}&xdm_e=https%3A%2F%2Fshop.example&xdm_c=c&xdm_p=1`,
    });
    await loaded(iframe);
    for (const text of ['c order', 'fence']) iframe.contentWindow.postMessage(text, '*');
    expect(await news.next()).to.contain('claims to be https://shop.example');
  });

  it("hears only its own frame, though another has the guest's origin and channel", async () => {
    function host(remote) {
      const impostor = Object.assign(document.createElement('iframe'), {
        src: `${remote}&xdm_e=${origin}&xdm_c=c&xdm_p=1&name=impostor`,
        onload: () => socket.postMessage('speak'),
      });
      const socket = new easyXDM.Socket({
        remote: `${remote}&name=guest`,
        channel: 'c',
        onReady: () => document.body.append(impostor),
        onMessage: (text) => done(text),
      });
    }
    function guest() {
      const socket = new easyXDM.Socket({ onMessage: () => socket.postMessage(easyXDM.query.name) });
      if (easyXDM.query.name === 'impostor') parent.postMessage('c impostor', '*');
    }
    expect(await run({ host, guest }, OURS, OURS)).to.eql(['["guest"]']);
  });
});
