/** Scrolls an element of the guest into the visitor's view, through the host's page too. */
export type Reveal = (element: Element, how: ScrollIntoViewOptions) => void;
