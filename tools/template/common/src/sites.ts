/** The sites that may use your widgets, such as `'https://*.shop.example'`. `'*'` admits any. */
export const SITES = ['http://localhost:*'];
