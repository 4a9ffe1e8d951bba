import { listen, stopAll } from '../base/listen';

// Changes of layout that leave no trace in the DOM: late media, CSS animation, :hover, :focus, :checked.
const EVENTS = [
  'load',
  'error',
  'loadedmetadata',
  'transitionrun',
  'transitionend',
  'animationstart',
  'animationend',
  'pointerover',
  'pointerout',
  'focusin',
  'focusout',
  'input',
  'toggle',
];

export interface Triggers {
  /** Also watches the size of these elements, and no longer of the last ones. */
  watch(elements: Set<Element>): void;
  /** Forgets the mutations just made, which are our own. */
  ignoreMutations(): void;
  stop(): void;
}

/** Calls `onChange` when layout may have changed, saying whether the content did or only the viewport. */
export function watchLayout(onChange: (contentChanged: boolean) => void): Triggers {
  const onContent = (): void => onChange(true);
  const onViewport = (): void => onChange(false);
  // What a script changes in answer to a resize is an effect of the viewport too.
  const mutations = new MutationObserver(() => onChange(window.event?.type !== 'resize'));
  const sizes = new ResizeObserver(onViewport);
  const observeTree = (root: Node): void =>
    mutations.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  const stops = [
    ...EVENTS.map((type) => listen(document, type, onContent, true)),
    listen(document.fonts, 'loadingdone', onContent),
    listen(window, 'resize', onViewport),
    () => mutations.disconnect(),
    () => sizes.disconnect(),
  ];
  let watched = new Set<Element>();
  observeTree(document);

  return {
    watch(elements) {
      for (const element of watched) if (!elements.has(element)) sizes.unobserve(element);
      for (const element of elements) {
        if (watched.has(element)) continue;
        sizes.observe(element);
        if (element.shadowRoot) observeTree(element.shadowRoot);
      }
      watched = elements;
    },
    ignoreMutations: () => void mutations.takeRecords(),
    stop: () => stopAll(stops),
  };
}

/** Whether an animation that will end is running. An endless spinner must not keep us measuring. */
export function isAnimating(): boolean {
  return document
    .getAnimations()
    .some(
      (animation) =>
        animation.playState === 'running' && Number.isFinite(animation.effect?.getComputedTiming().endTime),
    );
}
