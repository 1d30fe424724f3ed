// Compiled against the built declarations, and never run.
import { connectSession, projectSession, type OpenResult } from 'prometeu-vfs';
import { createCommandActors } from 'prometeu-vfs/actors';
import type { ErrorCode, Listing, ProjectVfs, Tree, TreeNode } from 'prometeu-vfs/rpc';
import { assign, setup, type OutputFrom } from 'xstate';

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const commands = createCommandActors(({ system }) => connectSession(system.get('vfs')));

export const outputs: [
  Equal<OutputFrom<typeof commands.openDocument>, OpenResult>,
  Equal<OutputFrom<typeof commands.getTree>, Tree>,
  Equal<OutputFrom<typeof commands.list>, Listing>,
  Equal<keyof typeof commands, Exclude<keyof ProjectVfs, symbol | 'close'>>,
] = [true, true, true, true];

export const overRpc = (client: Promise<ProjectVfs>) => createCommandActors(() => client);

// @ts-expect-error It takes a function, which runs for each call.
createCommandActors(connectSession(undefined));

const host = setup({
  types: { context: {} as { path: string; root?: TreeNode; text?: string; code?: ErrorCode } },
  actors: { projectSession, ...commands },
});

host.createMachine({
  context: { path: 'src/main.pbs' },
  invoke: [
    { id: 'vfs', systemId: 'vfs', src: 'projectSession', input: { root: 'game' } },
    { src: 'getStatus' },
    { src: 'getStatus', input: {} },
    { src: 'getTree', onDone: { actions: assign({ root: ({ event }) => event.output.root }) } },
    { src: 'list', input: { limit: 9 } },
    { src: 'findFiles', input: { patterns: '*.pbs', kind: 'any' } },
    { src: 'findFiles', input: { patterns: ['*.pbs'] as const } },
    { src: 'readDocuments', input: { paths: ['a.pbs'] } },
    { src: 'getChanges', input: { patterns: '**', since: undefined } },
    { src: 'searchText', input: { query: 'fn', path: 'src' } },
    {
      src: 'openDocument',
      input: ({ context }) => ({ path: context.path, encoding: 'latin1' }),
      onDone: {
        actions: assign({
          text: ({ event: { output } }) =>
            output.status === 'opened' ? output.document.text : output.message,
        }),
      },
    },
  ],
});

const context = { path: '' };
// @ts-expect-error A document needs a path.
host.createMachine({ context, invoke: { src: 'openDocument' } });
// @ts-expect-error A path is no number.
host.createMachine({ context, invoke: { src: 'stat', input: { path: 7 } } });
// @ts-expect-error A search needs a query.
host.createMachine({ context, invoke: { src: 'searchText', input: { path: 'src' } } });
// @ts-expect-error There is no such kind.
host.createMachine({ context, invoke: { src: 'findFiles', input: { patterns: '*', kind: 'folder' } } });
// @ts-expect-error Leaving the state cancels the call, so there is no signal.
host.createMachine({ context, invoke: { src: 'getTree', input: { signal: new AbortController().signal } } });
// @ts-expect-error The host's machine ends the session.
host.createMachine({ context, invoke: { src: 'close' } });
host.createMachine({
  context,
  // @ts-expect-error An unsupported file has no document, so the status must be checked first.
  invoke: { src: 'openDocument', input: context, onDone: { actions: ({ event }) => event.output.document } },
});
