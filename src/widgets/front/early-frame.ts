/*
 * A widget would otherwise wait for four files in a row: the front, the engine, its page and that page's script. So the
 * front makes the frame while the engine is on its way, and a page that the plugin built tells its height at once.
 */
import { attempt, noop } from '../../base/promises';
import { listen } from '../../base/signals';
import { parseUrl } from '../../base/url';
import { USES_SHADOW } from '../../base/uses';
import { isString } from '../../base/values';
import { createFrame } from '../../connection/frame';
import { readSize, RESIZE, setInnerSize } from '../../features/size/protocol';
import { typedName } from '../declared';
import type { WidgetDefinition } from '../definition';
import { createFallbackSwitch, FRAME_MARK, isWholePage, reservedBy, shadowOf } from '../fallback';
import { guardFocus } from '../guard-focus';
import { findName } from '../names';
import type { EarlyFrame, Front } from '../seam';

/** Gives the height in a message, if it is the guest's own signal of one. */
function heightIn({ source, origin, data }: MessageEvent, iframe: HTMLIFrameElement, url: URL): number | undefined {
  const signal = source === iframe.contentWindow && origin === url.origin && attempt(() => JSON.parse(data));
  if (signal?.xdm && signal.type === 'height' && signal.height > 0 && Number.isFinite(signal.height))
    return signal.height;
}

function makeFrame(
  { prefix, inUse }: Front,
  name: string,
  definition: WidgetDefinition,
  declared: Element,
  url: URL,
): EarlyFrame {
  const { props = {}, resize, shadow, methods } = definition;
  const container = USES_SHADOW && shadow ? shadowOf(declared) : declared;
  const iframe = createFrame({ url: url.href }, props, false);
  const fallbackSwitch = createFallbackSwitch(container, iframe);
  const [waiting, guarding] = [new AbortController(), new AbortController()];
  const takesHeight = resize !== false && !iframe.style.height && !(RESIZE in Object(methods));
  let onShow = noop;

  function show(event: MessageEvent): void {
    const height = heightIn(event, iframe, url);
    if (!height) return;
    stop();
    setInnerSize(iframe, readSize({ height }, Object(resize)));
    fallbackSwitch.showWidget();
    early.isShown = true;
    onShow();
  }

  function stop(): void {
    waiting.abort();
    guarding.abort();
  }

  const early: EarlyFrame = {
    name,
    iframe,
    fallbackSwitch,
    others: [...container.childNodes],
    stop,
    handOver(listener) {
      guarding.abort();
      onShow = listener;
    },
  };
  iframe.setAttribute(FRAME_MARK, prefix);
  inUse.add(iframe);
  container.append(iframe);
  fallbackSwitch.showFallback(reservedBy(definition, iframe));
  guardFocus(iframe, true, guarding.signal);
  listen(
    document,
    'securitypolicyviolation',
    ({ effectiveDirective }: SecurityPolicyViolationEvent) =>
      (early.mayBeBlocked ||= effectiveDirective === 'frame-src'),
    guarding.signal,
  );
  listen(iframe, 'load', (event: Event) => (early.load = event));
  if (takesHeight) listen(window, 'message', show, waiting.signal);
  return early;
}

/** Makes the frame for a container that is due to mount, if nothing that only the engine knows could change it. */
export function makeEarlyFrame(front: Front, container: Element): void {
  const name = findName(front.widgets, typedName(container, front.prefix) ?? '');
  const definition = front.widgets[`${name}`];
  const url = isString(definition?.remote) && parseUrl(definition.remote, document.baseURI);
  const isEmpty = container.isConnected && !isWholePage(container) && !container.querySelector('iframe');
  // A page that has removed one may remove each. The engine knows when to give up.
  if ([...front.early.values()].some(({ iframe }) => !iframe.isConnected)) return;
  if (!name || !definition || !url || !/^http/.test(url.protocol) || !isEmpty || front.early.has(container)) return;
  // The engine reports bad `props`.
  attempt(() => front.early.set(container, makeFrame(front, name, definition, container, url)));
}
