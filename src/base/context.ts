/** Where a widget is. In a popup, and on the old wire, it has no members. */
export interface Context {
  readonly display?: 'inline' | 'modal' | 'drawer' | 'launcher';
  /** False while an overlay is closed. */
  readonly isOpen?: boolean;
  /** With `share.url`: the page's origin and path, and the query parameters that it names. */
  readonly url?: string;
  /** With `share.lang`: the language at the container, or `''` if the page names none. */
  readonly lang?: string;
  /** With `share.lang`: the text's direction at the container. */
  readonly dir?: 'ltr' | 'rtl';
  /** With `share.styles`: each property's computed value at the container. */
  readonly styles?: Readonly<Record<string, string>>;
}

/** What a host tells its guest about the page. */
export interface Share {
  /** `true` shares the origin and the path. A list adds the query parameters of those names. */
  url?: boolean | readonly string[];
  /** Shares `lang` and `dir`. */
  lang?: boolean;
  /** CSS properties, such as `font-family` or `--acme-accent`. */
  styles?: readonly string[];
}
