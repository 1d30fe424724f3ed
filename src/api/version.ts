/** The build puts the package's version here, because a bundle has no package.json to read. */
export const VERSION = 'unbuilt';
