export { createMirror } from './mirror.ts';
export type { Mirror, MirrorChanges, MirrorOptions, PathChanges, SkippedFile } from './types.ts';
