// A Karma launcher for WebKitGTK's MiniBrowser.
import { findMiniBrowser, startDesktop } from './desktop.js';

function WebKitLauncher(baseBrowserDecorator) {
  baseBrowserDecorator(this);
  this.name = 'WebKit';
  let desktop;

  this._start = async (url) => {
    const browser = findMiniBrowser();
    desktop = await startDesktop();
    desktop.start(browser, ['--geometry=1200x900', '--javascript-can-open-windows-automatically=true', url]);
  };

  this.on('kill', (done) => {
    desktop?.stop();
    // Karma starts the next browser only when told that this one has ended.
    this._done();
    done();
  });
}

WebKitLauncher.$inject = ['baseBrowserDecorator'];

export default { 'launcher:WebKit': ['type', WebKitLauncher] };
