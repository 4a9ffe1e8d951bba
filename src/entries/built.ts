/* What the plugin builds a vendor's scripts from. tools/vite/scripts.ts deals it out among a front and two late files. */
import { NativePromise } from '../base/promises';
import { USES_CHECKS, USES_OVERLAYS } from '../base/uses';
import { checkDefinition } from '../widgets/check-definition';
import type { SdkDefinition } from '../widgets/definition';
import { startEngine } from '../widgets/engine/engine';
import { startSdk } from '../widgets/front/define-sdk';
import { fetchedEngine, loadOnce } from '../widgets/front/fetched-engine';
import { createLoader, type EngineLocation } from '../widgets/front/load-file';
import type { StartEngine } from '../widgets/seam';
import type { Sdk } from '../widgets/typed-sdk';
import { connectHost } from './roles';

export { createOverlay } from '../widgets/displays/engine/overlay';
export { drawer, launcher, modal, RpcError, version } from './lazy';

/** Each file's `id` stands for its content. */
declare const LATE_FILES: Record<'engine' | 'dialog', EngineLocation & { id: string }>;
/** What each file lends to those that run after it. */
declare const LENT: unknown[];

export const builtEngine: StartEngine = (front) => startEngine(connectHost, front);

export function defineSdk(definition: SdkDefinition, members?: object): Sdk {
  const load = createLoader();
  const fetchFile = <Gives>(name: keyof typeof LATE_FILES): Promise<(lent: unknown[]) => Gives> =>
    load(LATE_FILES[name], LATE_FILES[name].id);
  const loadEngine = loadOnce(async () => (await fetchFile<StartEngine>('engine'))(LENT));

  async function loadDialog(): Promise<unknown> {
    const [run] = await NativePromise.all([fetchFile('dialog'), loadEngine()]);
    return run(LENT);
  }

  if (USES_CHECKS) checkDefinition(definition);
  return startSdk(definition, fetchedEngine(loadEngine, USES_OVERLAYS ? loadOnce(loadDialog) : undefined), members);
}
