import { until } from './common.js';
import { element, frames, guestPage, host } from './karma.js';

export const BOX = '<div id="box" style="height:300px"></div>';

/** An auto-sized guest with no body margin. Its `heights` list fills with each height applied. */
export function sized(
  css,
  body = BOX,
  { doctype, container = element('div', { style: 'width:400px' }), ...config } = {},
) {
  const remote = guestPage({ autoResize: true }, { doctype, head: `<style>body { margin: 0 } ${css}</style>`, body });
  const rpc = Object.assign(host({ remote, container, ...config }), { heights: [], container });
  rpc.on('resize', ({ height }) => rpc.heights.push(height));
  return rpc;
}

/** Waits until the frame has this height, and has kept it through several frames and round trips. */
export async function settlesAt(rpc, height) {
  const isStill = async () => {
    const count = rpc.heights.length;
    for (let round = 0; round < 4 && rpc.iframe.offsetHeight === height; round++)
      await Promise.all([frames(2), rpc.remote.echo()]);
    return rpc.iframe.offsetHeight === height && rpc.heights.length === count && count > 0;
  };
  await until(isStill, () => `${height}px; it went ${rpc.heights.slice(0, 40)}`);
}
