import fc from 'fast-check';

/** Seeded, so that every run tries the same cases. */
export const check = (property, numRuns = 300) => fc.assert(property, { seed: 20261220, numRuns });

/** Texts made of `pieces` and of anything else, with the odds on the pieces. */
export const textOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 10 },
    )
    .map((parts) => parts.join(''));
