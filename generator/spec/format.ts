/** The version of the module format that this release writes, and the latest that it reads. */
export const FORMAT_VERSION = 3;
