/** The releases that today's build must stay compatible with, oldest first. */
export const RELEASES = ['0.1.0', '0.2.0'];

export const folderOf = (release) => `test/fixtures/release-${release}`;

/** A released script build. The first release had the full one alone. */
export const scriptOf = (release, role) =>
  `${folderOf(release)}/xdm.${role && release !== RELEASES[0] ? `${role}.` : ''}min.js`;
