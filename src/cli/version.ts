/** The build puts the package's version here, because a bundled command has no package.json to read. */
export const VERSION = 'unbuilt';
