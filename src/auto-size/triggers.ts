import { listen, stopAll } from '../base/listen';
import { createTrees, type Trees } from './trees';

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

// Of those, the ones that do not leave a shadow root.
const TREE_EVENTS = ['load', 'transitionrun', 'transitionend', 'animationstart', 'animationend', 'toggle'];

export interface Triggers {
  readonly trees: Trees;
  /** Also watches the size of these elements, and no longer of the last ones. */
  watch(elements: Set<Element>): void;
  stop(): void;
}

/** Calls `onChange` when layout may have changed, saying whether the content did or only the viewport. */
export function watchLayout(onChange: (contentChanged: boolean) => void): Triggers {
  let watched = new Set<Element>();
  let isStopped = false;
  const onViewport = (): void => onChange(false);
  const sizes = new ResizeObserver(onViewport);
  const mutations = new MutationObserver((records) => {
    for (const { addedNodes } of records) addedNodes.forEach(trees.search);
    // What a script changes in answer to a resize is an effect of the viewport too.
    onChange(window.event?.type !== 'resize');
  });

  function onContent(event?: Event): void {
    if (isStopped) return;
    // A shadow root can be attached at any time, unseen until something happens in it.
    event?.composedPath().forEach(trees.note);
    onChange(true);
  }

  const trees = createTrees((tree) => {
    if (isStopped) return;
    mutations.observe(tree, { subtree: true, childList: true, attributes: true, characterData: true });
    // Never removed, since a list of removers would keep every tree alive.
    if (tree !== document) for (const type of TREE_EVENTS) listen(tree, type, onContent, true);
    onContent();
  });
  const stops = [
    ...EVENTS.map((type) => listen(document, type, onContent, true)),
    listen(document.fonts, 'loadingdone', onContent),
    listen(window, 'resize', onViewport),
    () => mutations.disconnect(),
    () => sizes.disconnect(),
    () => (isStopped = true),
  ];

  return {
    trees,
    watch(elements) {
      for (const element of watched) if (!elements.has(element)) sizes.unobserve(element);
      for (const element of elements) {
        if (!watched.has(element)) sizes.observe(element);
        trees.note(element);
      }
      watched = elements;
    },
    stop: () => stopAll(stops),
  };
}

/** Whether an animation that will end is running there. An endless spinner must not keep us measuring. */
export function isAnimating(scope: Document | Element, options?: GetAnimationsOptions): boolean {
  return scope
    .getAnimations(options)
    .some(
      (animation) =>
        animation.playState === 'running' && Number.isFinite(animation.effect?.getComputedTiming().endTime),
    );
}
