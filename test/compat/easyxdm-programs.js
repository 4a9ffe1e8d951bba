// Programs in the shapes that easyXDM's users have. A host gets its guest's URL, and calls `log` and at last `done`.
// `shows` is a line that the log must hold, so that two empty logs cannot agree.
/* global easyXDM, log, done, Vendor */

const echoGuest = () => {
  const socket = new easyXDM.Socket({ onMessage: (text, origin) => socket.postMessage(`${text} from ${origin}`) });
};

const hostWith = (options) =>
  `(remote) => new easyXDM.Socket({ remote, ...${JSON.stringify(options)}, onMessage: (text) => done(text) }).postMessage('hi')`;

export const PROGRAMS = {
  'a socket that resizes a frame': {
    shows: '["grown",420]',
    body: '<style>.narrow { width: 250px }</style><div id="slot"></div>',
    host(remote) {
      const socket = new easyXDM.Socket({
        remote,
        container: 'slot',
        channel: 'sized',
        props: { height: '300px', className: 'narrow', style: { marginTop: '3px' } },
        onReady(success) {
          const { id, name, offsetWidth, offsetHeight, style, scrolling } = this.container.firstChild;
          log(success, this.container.id, this.channel, id, name, offsetWidth, offsetHeight, style.cssText, scrolling);
          socket.postMessage(420);
        },
        onMessage(height) {
          const frame = this.container.getElementsByTagName('iframe')[0];
          frame.height = height;
          log('grown', frame.offsetHeight);
          socket.destroy();
          done(this.container.children.length);
        },
      });
    },
    guest() {
      let marginAtReady;
      const socket = new easyXDM.Socket({
        onReady: () => (marginAtReady = document.body.style.margin = 0),
        onMessage(height) {
          document.body.style.height = `${height}px`;
          socket.postMessage(document.body.offsetHeight + marginAtReady);
        },
      });
    },
  },

  'methods both ways': {
    shows: '["failed",{"code":-32099,"message":{"status":0}}]',
    host(remote) {
      const names = ['add', 'nothing', 'later', 'scoped', 'fail', 'crash', 'missing', 'promised', 'added', 'callHost'];
      const stubs = { ...Object.fromEntries(names.map((name) => [name, {}])), named: { namedParams: true } };
      const local = { double: (n) => n * 2, note: (...args) => void log('note', args.length, args[0]) };
      const rpc = new easyXDM.Rpc({ remote, onReady: () => log('ready') }, { remote: stubs, local });
      const failures = [['no', { why: 1 }], ['no', 0], [{ status: 0 }], [404]].map((args) => ['fail', ...args]);
      const calls = [
        ...names.filter((name) => name !== 'fail').map((name) => [name, 1, 2]),
        ['named', 'bare'],
        ['named', [new Date(0)]],
        ...failures,
      ];
      addEventListener('error', (event) => done(event.error.message, Object.keys(rpc)));
      (function next(...outcome) {
        log(...outcome);
        const [name, ...args] = calls.shift() ?? [];
        if (name)
          rpc[name](
            ...args,
            (...values) => next(name, ...values.map((value) => value ?? `${value}`)),
            (error) => next('failed', error),
          );
        else
          rpc.add(1, 1, () => {
            throw new Error('from a callback');
          });
      })('start', rpc.origin === new URL(remote).origin);
    },
    guest() {
      const local = {
        add: (a, b) => a + b,
        nothing: (a, b, success) => success(),
        later: (a, b, success) => void setTimeout(() => success(null)),
        scoped: {
          scope: { name: 'scope' },
          method() {
            return this.name;
          },
        },
        named: (value) => value,
        fail: (...args) => args.pop()(...args.slice(0, -1)),
        crash() {
          throw new RangeError('too far');
        },
        promised: async () => 1,
        callHost(a, b, success) {
          rpc.note('hello');
          rpc.double(4, (doubled) => success([doubled, originAtOnce]));
        },
      };
      const rpc = new easyXDM.Rpc(
        { acl: ['http://nobody.example', 'http://127.0.0.1:*'] },
        { local, remote: { double: {}, note: {} } },
      );
      const originAtOnce = rpc.origin;
      local.added = { method: () => 'added late' };
    },
  },

  'a cross-site request proxy': {
    shows: '[200,"found","5","undefined"]',
    host(remote) {
      easyXDM.DomHelper.requiresJSON('json2.js');
      const rpc = new easyXDM.Rpc({ remote: `${remote}&w=5&flag`, swf: 'easyxdm.swf' }, { remote: { request: {} } });
      easyXDM.whenReady(
        function () {
          log(this.name, easyXDM.version);
        },
        { name: 'scope' },
      );
      rpc.request({ url: '/page?html=found', headers: { accept: 'text/plain' } }, (response) => {
        log(response.status, response.data, response.w, response.flag);
        log(response.headers);
        rpc.request({ url: '/nothing-here' }, done, done);
      });
    },
    guest() {
      easyXDM.DomHelper.requiresJSON('json2.js');
      function request(config, success, error) {
        easyXDM.apply(config, { method: 'GET', headers: { accept: '*/*', 'x-proxy': '1' } }, true);
        const xhr = new XMLHttpRequest();
        xhr.open(config.method, config.url);
        easyXDM.DomHelper.on(xhr, 'load', () => {
          const { w, flag } = easyXDM.query;
          const headers = easyXDM.getJSONObject().stringify(config.headers);
          if (xhr.status === 200) success({ status: xhr.status, data: xhr.responseText, w, flag, headers });
          else error({ status: xhr.status });
        });
        xhr.send();
      }
      new easyXDM.Rpc({ local: 'name.html' }, { local: { request } });
    },
  },

  'a bridge between two frames': {
    shows: '["right","left right left"]',
    host(remote) {
      const frames = {};
      for (const [name, other] of [
        ['left', 'right'],
        ['right', 'left'],
      ]) {
        function pass(text) {
          log(other, text);
          if (text.split(' ').length > 3) done();
          else frames[other].take(text);
        }
        frames[name] = new easyXDM.Rpc(
          { remote: `${remote}&side=${name}`, container: document.body },
          { remote: { take: {} }, local: { pass } },
        );
      }
      frames.left.take('');
    },
    guest() {
      const take = (text) => rpc.pass(`${text} ${easyXDM.query.side}`.trim());
      const rpc = new easyXDM.Rpc({}, { remote: { pass: {} }, local: { take } });
    },
  },

  "a vendor's copy beside the site's": {
    shows: `["the site's own","easyXDM_Vendor_c_provider","-2000px"]`,
    host(remote) {
      window.Vendor = { easyXDM: easyXDM.noConflict('Vendor') };
      const socket = new Vendor.easyXDM.Socket({
        remote,
        channel: 'c',
        container: 'missing',
        lazy: true,
        onMessage: done,
      });
      log(window.length);
      socket.postMessage('hi');
      log(window.easyXDM, document.querySelector('iframe').id, document.querySelector('iframe').style.top);
    },
    guest() {
      const options = { remote: 'http://elsewhere.example/', container: 'none', channel: 7, acl: '' };
      history.replaceState(null, '', '/route#top');
      const socket = new (easyXDM.noConflict('Vendor').Socket)({
        ...options,
        onMessage() {
          socket.postMessage([this.remote, this.channel, this.isHost]);
        },
      });
    },
  },

  'a host that steers the fragment, and leaves with calls pending': {
    shows: '["#two"]',
    host(remote) {
      const rpc = new easyXDM.Rpc({ remote, container: document.body }, { remote: { hashIs: {}, never: {} } });
      const frame = document.querySelector('iframe');
      const go = (hash) =>
        new Promise((resolve) => {
          rpc.hashIs(hash, resolve);
          frame.src = frame.src.split('#')[0] + hash;
        });
      frame.addEventListener(
        'load',
        async () => {
          log(await go('#one'));
          log(await go('#two'));
          rpc.never(log, log);
          rpc.destroy();
          setTimeout(() => done(Object.keys(rpc), window.length));
        },
        { once: true },
      );
    },
    guest() {
      const hashIs = (hash, success) =>
        void (location.hash === hash ? success(hash) : setTimeout(hashIs, 5, hash, success));
      new easyXDM.Rpc({}, { local: { hashIs, never() {} } });
    },
  },

  'a serializer and a handler of its own': {
    shows: '[{"method":"ask","params":[1],"id":1,"jsonrpc":"2.0"}]',
    host(remote) {
      const serializer = { stringify: (value) => btoa(JSON.stringify(value)), parse: (text) => JSON.parse(atob(text)) };
      new easyXDM.Rpc({ remote }, { serializer, remote: { ask: {} } }).ask(1, done);
    },
    guest() {
      const serializer = { stringify: (value) => btoa(JSON.stringify(value)), parse: (text) => JSON.parse(atob(text)) };
      new easyXDM.Rpc({}, { serializer, handle: (request, send) => send({ id: request.id, result: request }) });
    },
  },

  'a guest that refuses its host': {
    shows: 'Access denied for http://127.0.0.1',
    host(remote) {
      new easyXDM.Socket({ remote });
      addEventListener('message', ({ data }) => done(data));
    },
    guest() {
      try {
        new easyXDM.Socket({ acl: 'https://*.shop.example' });
      } catch (error) {
        parent.postMessage(error.message, '*');
      }
    },
  },

  'a frame loaded by POST': {
    shows: '["post",[["token","a b"]]]',
    host(remote) {
      let isMade = false;
      addEventListener('formdata', ({ target, formData }) => log(target.method, [...formData]));
      new easyXDM.Socket({
        remote,
        usePost: { token: 'a b' },
        onMessage: done,
        onLoad: () => isMade || log('early'),
      }).postMessage();
      isMade = true;
    },
    guest: echoGuest,
  },
  'a guest that answers as it leaves': {
    shows: '["closed"]',
    host: (remote) => new easyXDM.Rpc({ remote }, { remote: { close: {} } }).close(done),
    guest() {
      const rpc = new easyXDM.Rpc({}, { local: { close: () => (rpc.destroy(), 'closed') } });
    },
  },
  'a host with a number for a channel': {
    shows: '[7]',
    host: (remote) =>
      new easyXDM.Socket({
        remote,
        channel: 7,
        onReady() {
          done(this.channel);
        },
      }),
    guest: echoGuest,
  },
  'parameters in the fragment': { shows: 'hi from', host: hostWith({ hash: true }), guest: echoGuest },
  "a guest on the host's own origin": { shows: 'hi from', host: hostWith({}), guest: echoGuest, isSameOrigin: true },
};
