/** The last release, which today's build must work with. */
export const RELEASE = '0.3.0';

export const RELEASE_FOLDER = `test/fixtures/release-${RELEASE}`;

/** Its script for a role, or its full one. */
export const releasedScript = (role) => `${RELEASE_FOLDER}/xdm.${role ? `${role}.` : ''}min.js`;
