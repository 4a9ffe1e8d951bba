// A display for browsers that run in a window. This runs Xvfb itself: ending xvfb-run would leave both running.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isExecutable, isRoot } from './chromium.js';

export function findMiniBrowser() {
  const folders = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`)];
  const candidates = folders.flatMap((folder) =>
    ['4.1', '4.0'].map((api) => `${folder}/webkit2gtk-${api}/MiniBrowser`),
  );
  const found = process.env.WEBKIT_BIN ?? candidates.find(isExecutable);
  if (!found) throw new Error('No WebKit MiniBrowser found. Set WEBKIT_BIN, or install webkit2gtk-driver and xvfb.');
  return found;
}

/** Starts a display with a home folder of its own. `start` starts a program there, `run` waits for one, and `stop` ends all. */
export async function startDesktop(size = '1280x1024') {
  const home = mkdtempSync(join(tmpdir(), 'xdm-desktop-'));
  // By default X starts over when its last client leaves, and drops any that is connecting.
  const flags = ['-displayfd', '1', '-noreset', '-screen', '0', `${size}x24`, '-nolisten', 'tcp', '-fbdir', home];
  const display = spawn('Xvfb', flags, {
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const children = [display];

  function stop() {
    for (const child of children.splice(0).reverse()) {
      try {
        // The whole group: the browser has web and network processes of its own.
        process.kill(-child.pid, child === display ? 'SIGTERM' : 'SIGKILL');
      } catch {
        // It has already exited.
      }
    }
  }

  process.once('exit', () => {
    stop();
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  });
  const [number] = await once(display.stdout, 'data');
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    DISPLAY: `:${String(number).trim()}`,
    NO_AT_BRIDGE: '1',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    ...(isRoot && { WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: '1' }),
  };
  return {
    home,
    stop,
    start: (program, args) => children.push(spawn(program, args, { env, detached: true, stdio: 'ignore' })),
    run: (program, args) => promisify(execFile)(program, args, { env }),
  };
}
