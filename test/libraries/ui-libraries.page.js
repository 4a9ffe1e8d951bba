// Widgets built as each library's own examples are. SHOTS=folder keeps a picture of each.
import { expectLayerToWork, PLACES, useLibraries } from '../support/libraries.js';

const LIBRARIES = {
  bootstrap: ['dialog', 'centred dialog', 'dialog in a page of full height', 'drawer', 'menu'],
  mui: ['dialog', 'select', 'autocomplete', 'menu'],
  radix: ['dialog', 'popover', 'menu', 'select', 'select beside a field error'],
  'headless-ui': ['dialog', 'select'],
  'react-aria': ['select', 'autocomplete'],
  mantine: ['dialog', 'select'],
  shoelace: ['dialog', 'long select', 'select'],
  'material-web': ['dialog', 'select'],
  sweetalert: ['dialog'],
  antd: ['select', 'date picker', 'notice', 'menu on hover', 'dialog'],
  select2: ['select'],
  photoswipe: ['slow lightbox', 'lightbox'],
  flatpickr: ['date picker'],
  'react-select': ['select'],
  'tom-select': ['select'],
  choices: ['select'],
  'intl-tel-input': ['countries'],
  tippy: ['card on hover'],
  'react-hot-toast': ['notice'],
  sonner: ['notice'],
  glightbox: ['lightbox'],
  'react-datepicker': ['date picker'],
  'air-datepicker': ['date picker'],
  notyf: ['notice'],
  'react-toastify': ['notice'],
  'emoji-picker': ['picker'],
  'base-ui': ['select'],
};

const OTHER_PLACES = ['a launcher', 'a tall widget with overlap', 'a launcher with overlap'];
const BUILT_PLACES = Object.keys(PLACES).filter((place) => PLACES[place].isBuilt);

/** Every case meets three places and one of the plugin's, and a library's last case one more, in turn. EVERY_PLACE=1 runs them all. */
function isRun(place, name, library) {
  const cases = LIBRARIES[library];
  if (process.env.EVERY_PLACE || /^a (short widget|tall widget|short widget with overlap)$/.test(place)) return true;
  const turn = Object.keys(LIBRARIES).indexOf(library) - Object.keys(LIBRARIES).indexOf('select2');
  if (PLACES[place].isBuilt) return place === BUILT_PLACES.at((turn + cases.indexOf(name)) % BUILT_PLACES.length);
  return name === cases.at(-1) && place === OTHER_PLACES.at(turn % OTHER_PLACES.length);
}

// SHARD=1/3 runs the first of three shares.
const [shard, shards] = (process.env.SHARD ?? '1/1').split('/').map(Number);

describe('UI libraries in the frame', () => {
  const sites = useLibraries();

  for (const [library, cases] of Object.entries(LIBRARIES).filter((_, at) => at % shards === shard - 1)) {
    describe(library, () => {
      before(() => sites.serveLibrary(library));

      for (const name of cases) {
        for (const [place, settings] of Object.entries(PLACES).filter(([place]) => isRun(place, name, library))) {
          it(`${name}, in ${place}`, async () => {
            await expectLayerToWork(
              await sites.openWidget(name, settings),
              `${library} ${name}, in ${place}`,
              name,
              settings,
            );
          });
        }
      }
    });
  }
});
