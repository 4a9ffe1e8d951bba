// Each engine in a window on a display of its own, worked from outside by X input, as a person works it. WebDriver is
// no stand-in: its scripts count as a gesture, it moves the focus between frames, and WebKitGTK's has no wheel.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { CHROMIUM_FLAGS, findChromium } from './chromium.js';
import { findMiniBrowser, startDesktop } from './desktop.js';
import { findFirefox, QUIET_FIREFOX } from './firefox.js';

const FIREFOX_PREFS = {
  ...QUIET_FIREFOX,
  // Nothing may open over the page at a first start.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'termsofuse.bypassNotification': true,
};

/** Each gives the program and the arguments that show `url`. */
export const ENGINES = {
  Chromium: (url, home) => [
    findChromium(),
    [...CHROMIUM_FLAGS, '--test-type', '--disable-gpu', `--user-data-dir=${home}`, `--app=${url}`],
  ],
  Firefox(url, home) {
    const lines = Object.entries(FIREFOX_PREFS).map((pref) => `user_pref(${JSON.stringify(pref).slice(1, -1)});\n`);
    writeFileSync(join(home, 'user.js'), lines.join(''));
    return [findFirefox(), ['--no-remote', '--profile', home, url]];
  },
  WebKit: (url) => [findMiniBrowser(), [url]],
};

/** Xvfb keeps its screen in a file: a header, a colour table, and then blue, green, red and a spare byte a pixel. */
function readScreen(file) {
  const dump = readFileSync(file);
  const png = new PNG({ width: dump.readUInt32BE(16), height: dump.readUInt32BE(20) });
  const pixels = dump.subarray(dump.length - png.data.length);
  for (let at = 0; at < pixels.length; at += 4)
    png.data.writeUInt32BE(((pixels.readUInt32LE(at) << 8) | 255) >>> 0, at);
  return png;
}

export async function startBrowser(engine, url) {
  const desktop = await startDesktop('1100x780');
  // It gives the browser the whole screen, and the keyboard.
  desktop.start('matchbox-window-manager', ['-use_titlebar', 'no']);
  desktop.start(...ENGINES[engine](url, desktop.home));
  return {
    xdotool: (...args) => desktop.run('xdotool', args.map(String)),
    screen: () => readScreen(join(desktop.home, 'Xvfb_screen0')),
    close: desktop.stop,
  };
}
