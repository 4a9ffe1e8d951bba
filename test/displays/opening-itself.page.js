import { expect } from 'chai';
import { closed, partOf, shownGuest } from '../support/overlays.js';
import { guestAfter, useVisits } from '../support/visits.js';

describe('a visit', () => {
  const sites = useVisits();

  describe('a guest that opens itself', () => {
    const isOpenAfterAsking = (guest) => guest.evaluate('host.remote.openWidget().then(() => host.context.isOpen)');
    const DISMISSALS = {
      'the close button': (page) => partOf(page, 'it', 'close').click(),
      Escape: (page, guest) => guest.press('#field', 'Escape'),
      'the backdrop': (page) => page.mouse.click(5, 5),
      "the site's command": (page) => page.evaluate(`Acme('close', 'it')`),
      'a route change': (page) => page.evaluate(`history.pushState(null, '', '/next')`),
    };
    for (const [name, dismiss] of Object.entries(DISMISSALS)) {
      it(`stays closed after ${name}, until the site opens it`, async () => {
        const page = await sites.openVisit('', { extra: 'display: xdm.modal()' });
        await page.evaluate(`void Acme('open', 'it')`);
        const guest = await shownGuest(page, 'it');
        await dismiss(page, guest);
        await closed(page, 'it');
        expect(await isOpenAfterAsking(guest)).to.equal(false);
        await page.evaluate(`Acme('open', 'it').then(() => {})`);
        await guest.evaluate('host.remote.closeWidget()');
        expect(await isOpenAfterAsking(guest)).to.equal(true);
      });
    }

    it('does not while the site has hidden its launcher', async () => {
      const page = await sites.openVisit('');
      await page.evaluate(`Acme('hide'), Acme('preload', 'it')`);
      const guest = await guestAfter(page, 1);
      expect(await isOpenAfterAsking(guest)).to.equal(false);
      await page.evaluate(`Acme('show')`);
      expect(await isOpenAfterAsking(guest)).to.equal(true);
    });
  });
});
