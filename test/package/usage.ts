// Compiled against the built declarations, and never run.
import {
  connectSession,
  createProjectSession,
  memorySource,
  openProject,
  projectSession,
  type ErrorCode,
} from 'prometeu-vfs';
import { createMirror, type MirrorChanges } from 'prometeu-vfs/mirror';
import { faultySource } from 'prometeu-vfs/testing';
import { createActor, setup } from 'xstate';
import 'prometeu-vfs/rpc';

export async function firstLine(): Promise<string | undefined> {
  await using vfs = await openProject(faultySource(memorySource({ a: '' })), { limits: { maxEntries: 9 } });
  const result = await vfs.openDocument('a');
  // @ts-expect-error An unsupported file has no document, so the status must be checked first.
  void result.document;
  // @ts-expect-error The tree cannot be changed.
  (await vfs.getTree()).root.children?.pop();
  // @ts-expect-error There is no such kind.
  await vfs.findFiles('*', { kind: 'folder' });
  return result.status === 'opened' ? result.document.text.split('\n')[0] : undefined;
}

export const failures: ErrorCode[] = [];

const studio = setup({ actors: { projectSession } }).createMachine({
  invoke: {
    id: 'vfs',
    src: 'projectSession',
    input: { root: 'game' },
    onDone: {
      actions: ({ event: { output } }) => output.status === 'failed' && failures.push(output.error.code),
    },
  },
});

export const embedded = connectSession(createActor(studio).start().getSnapshot().children.vfs);

// @ts-expect-error A session needs a root.
createActor(projectSession, { input: {} });

const bound = createProjectSession({ source: (root) => memorySource({ [root]: '' }) });
createActor(bound, { input: { root: 'game' } });

// @ts-expect-error The source is made anew for each session.
createProjectSession({ source: memorySource() });

const mirror = await createMirror(embedded, ['**/*.pbs'], { maxBytes: 1000 });
export const mirrored: string | undefined = mirror.document('src/main.pbs')?.text;
export const news: MirrorChanges = await mirror.update(['src']);

// @ts-expect-error A listing is shared, and cannot be changed.
mirror.list('')?.pop();
