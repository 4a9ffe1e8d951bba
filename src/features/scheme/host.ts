import { restartable } from '../../base/signals';
import type { Additions, Host } from '../../connection/feature';
import { boxOf } from '../../dom/tree';
import { watchStyles } from '../../dom/watch';
import { FOLLOW_SCHEME, preferredScheme, SCHEME, schemesOf } from './protocol';

export function schemeHost({ config, iframe, events, notify, signal }: Host): Additions {
  // A scheme that the vendor chose stays.
  const isChosen = /color-?scheme/i.test(JSON.stringify(config.props?.style ?? ''));
  const following = restartable(signal);

  function followSite(): void {
    if (isChosen || !iframe.parentNode) return;
    const parent = boxOf(iframe.parentNode);
    let sent: string | undefined;

    function follow(): void {
      const { dark, light } = schemesOf(parent);
      const preferred = preferredScheme();
      // On a site that names no scheme, which is light, some browsers would pass on a visitor's dark one.
      iframe.style.colorScheme = dark || preferred === 'light' ? 'inherit' : 'light';
      const scheme = !dark ? 'light' : light ? preferred : 'dark';
      if (scheme !== sent) notify(SCHEME, [(sent = scheme)]);
    }

    watchStyles(parent, follow, following());
    follow();
  }

  events.on('disconnect', following);
  return { methods: { [FOLLOW_SCHEME]: followSite } };
}
