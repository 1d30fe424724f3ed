// prometeu-vfs/rpc: a project across a process boundary. Nothing here needs Node, so it also runs in a browser.
export { connectProject } from './client.ts';
export { serveProject } from './server.ts';
export { PROTOCOL_VERSION } from './protocol.ts';
export type { Connection, MessagePortLike, StreamPair, WebSocketLike } from './connection.ts';

// Also exported here because a browser cannot import the main entry point.
export { VfsError } from '../api/errors.ts';
export type { ErrorCode } from '../api/errors.ts';
export type * from '../api/data.ts';
export type * from '../api/vfs.ts';
