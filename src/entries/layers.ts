/* What a guest's modules fetch when a layer becomes likely. */
import { createLayers, type StartLayers } from '../features/layers/layers';
import type { OverlapGuest } from '../features/overlap/guest';
import { createStage } from '../features/overlap/stage';

export const layersWith =
  (overlap: OverlapGuest): StartLayers =>
  (page, options) =>
    createLayers(page, { ...options, stage: overlap.use((link) => createStage(page, link)) });
