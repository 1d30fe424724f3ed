// The public surface. Everything named here is kept in every later release.
export {
  addConsumer,
  connectSession,
  createProjectSession,
  openProject,
  projectSession,
} from './session/open.ts';
export { VfsError } from './api/errors.ts';
export { diskSource } from './source/disk/source.ts';
export { memorySource } from './source/memory.ts';
export { mountSources } from './source/wrappers/mount.ts';
export { subSource } from './source/wrappers/sub.ts';
export { tracedSource } from './source/wrappers/traced.ts';

export type * from './api/data.ts';
export type * from './api/options.ts';
export type * from './api/vfs.ts';
export type * from './source/port.ts';
export type { ErrorCode } from './api/errors.ts';
export type {
  OpenOptions,
  ProjectRoot,
  ProjectSession,
  ProjectSessionRef,
  SessionInput,
} from './session/open.ts';
export type { SessionOutput } from './session/output.ts';
export type { SessionBindings } from './session/origin.ts';
export type { SourceOperation } from './source/wrappers/intercept.ts';
export type { MemoryFiles } from './source/memory.ts';
export type { TraceRecord } from './source/wrappers/traced.ts';
