import 'intl-tel-input/styles';
import intlTelInput from 'intl-tel-input';
import { choose, show } from './shared.jsx';

const app = show(
  { countries: '<input type="tel">' },
  {
    countries: {
      layer: '.iti__country-selector, .iti__dropdown-content',
      opener: '.iti__selected-country',
      last: '.iti__country',
    },
  },
);
intlTelInput(app.firstChild, {
  // In a narrow frame it would open a dialog.
  countrySelectorMode: 'DROPDOWN',
  initialCountry: 'de',
  onlyCountries: ['at', 'be', 'de', 'fr', 'it'],
});
app.addEventListener('click', ({ target }) => target.closest('.iti__country') && choose(), true);
