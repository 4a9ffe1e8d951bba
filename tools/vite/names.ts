/* How a widget's name, such as `starRating`, is written in each place. */
const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .split(/[^a-z\d]+/i)
    .filter(Boolean);

export const kebabCase = (name: string): string => wordsOf(name).join('-').toLowerCase();

/** `StarRating`. An identifier cannot start with a digit. */
export const componentName = (name: string): string =>
  wordsOf(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('')
    .replace(/^(?![A-Z])/, 'Widget');

/** `acme-star-rating`. A tag must start with a letter. */
export const tagName = (namespace: string, name: string): string =>
  `${namespace.toLowerCase().replace(/^[^a-z]+|[^a-z\d]/g, '') || 'widget'}-${kebabCase(name)}`;

export const sessionName = (namespace: string): string => `${componentName(namespace)}Session`;
