// A Karma launcher for WebKitGTK's MiniBrowser. It runs Xvfb itself: ending xvfb-run would leave both running.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isExecutable, isRoot } from './chromium.js';

function findMiniBrowser() {
  const folders = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`)];
  const candidates = folders.flatMap((folder) =>
    ['4.1', '4.0'].map((api) => `${folder}/webkit2gtk-${api}/MiniBrowser`),
  );
  const found = process.env.WEBKIT_BIN ?? candidates.find(isExecutable);
  if (!found) throw new Error('No WebKit MiniBrowser found. Set WEBKIT_BIN, or install webkit2gtk-driver and xvfb.');
  return found;
}

function WebKitLauncher(baseBrowserDecorator) {
  baseBrowserDecorator(this);
  this.name = 'WebKit';
  const children = [];
  let home;

  function endAll() {
    for (const child of children.splice(0).reverse()) {
      try {
        // The whole group: the browser has web and network processes of its own.
        process.kill(-child.pid);
      } catch {
        // It has already exited.
      }
    }
  }

  this._start = async (url) => {
    const browser = findMiniBrowser();
    home = mkdtempSync(join(tmpdir(), 'xdm-webkit-'));
    process.once('exit', () => {
      endAll();
      rmSync(home, { recursive: true, force: true, maxRetries: 3 });
    });
    const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp'], {
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    children.push(display);
    const [number] = await once(display.stdout, 'data');
    const env = {
      PATH: process.env.PATH,
      HOME: home,
      DISPLAY: `:${String(number).trim()}`,
      NO_AT_BRIDGE: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      ...(isRoot && { WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: '1' }),
    };
    children.push(
      spawn(browser, ['--geometry=1200x900', '--javascript-can-open-windows-automatically=true', url], {
        env,
        detached: true,
        stdio: 'ignore',
      }),
    );
  };

  this.on('kill', (done) => {
    endAll();
    // Karma starts the next browser only when told that this one has ended.
    this._done();
    done();
  });
}

WebKitLauncher.$inject = ['baseBrowserDecorator'];

export default { 'launcher:WebKit': ['type', WebKitLauncher] };
