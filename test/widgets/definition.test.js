// A vendor's mistakes throw before anything touches the page, so they can be tried here.
import { Peer, portTransport } from 'xdm-sdk';
import { modal } from 'xdm-sdk/display';
import { defineSdk } from 'xdm-sdk/host';
import { Hub } from 'xdm-sdk/hub';
import { createSnippet } from 'xdm-sdk/loader';
import { expectFailure } from '../support/common.js';
import { channel } from '../support/peers.js';

const WIDGETS = {
  'an option of a type that attributes lack': [{ options: { theme: String, day: Date } }, 'options.day', 'Number'],
  'options with values for types': [{ options: { retries: 3 } }, 'options.retries'],
  'options as a list': [{ options: ['theme'] }, 'options'],
  'a sandbox beside props': [{ sandbox: 'allow-scripts' }, 'sandbox', '"props"'],
  'an acl': [{ acl: '*.shop.example' }, 'acl', 'in the guest'],
  'a misspelt key': [{ evnets: ['booked'] }, 'evnets', '"events"'],
  'a topic that poses as ours': [{ events: ['booked', 'Ready'] }, 'events'],
  'a display that is only named': [{ display: 'modal' }, 'display', 'modal()'],
  'a display that was not called': [{ display: modal }, 'display', 'modal()'],
  'a display of another version': [{ display: { ...modal(), version: '0.0.1' } }, 'display', 'version'],
  'a bad share': [{ share: { url: 'all' } }, 'share.url'],
  'a flag as text': [{ lazy: 'false' }, 'lazy'],
  'a bound for the width': [{ resize: { width: 300 } }, 'resize.width'],
  'a bad overlap': [{ overlap: 'true' }, 'overlap'],
  'a misspelt answer': [{ options: { onSubmit: Function }, answers: ['onSumbit'] }, 'answers.onSumbit', '"onSubmit"'],
};

describe("a vendor's mistake", () => {
  for (const [name, [widget, key, ...words]] of Object.entries(WIDGETS)) {
    it(`throws for ${name}`, async () => {
      const definition = { namespace: 'Acme', widgets: { it: { remote: 'https://w.acme.example', ...widget } } };
      await expectFailure(() => defineSdk(definition), 'INVALID_CONFIG', `"widgets.it.${key}"`, ...words);
    });
  }

  it('throws for an unknown key wherever options are taken', async () => {
    const [port] = channel();
    const cases = [
      [() => defineSdk({ namespace: 'Acme', widget: {} }), '"widgets"'],
      [() => modal({ widht: 400 }), '"width"'],
      [() => new Peer(portTransport(port), { method: {} }), '"methods"'],
      [() => portTransport(port, { chanel: 'a' }), '"channel"'],
      [() => new Hub({ retains: [] }), '"retain"'],
      [() => createSnippet({ namespace: 'Acme', src: '/a.js', integrety: 'sha384-a' }), 'integrity'],
    ];
    for (const [attempt, name] of cases) await expectFailure(attempt, 'INVALID_CONFIG', name);
  });
});
