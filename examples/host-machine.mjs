// A host that embeds the session, opens files by command actors, and switches workspaces while they stay open.
// Run it with `node examples/host-machine.mjs` after `npm install`. host-machine.test.mjs tests it.
import { fileURLToPath } from 'node:url';
import { connectSession, projectSession } from 'prometeu-vfs';
import { createCommandActors } from 'prometeu-vfs/actors';
import { assign, createActor, setup, waitFor } from 'xstate';

const commands = createCommandActors(({ system }) => connectSession(system.get('vfs')));

export const studio = setup({ actors: { projectSession, ...commands } }).createMachine({
  id: 'studio',
  context: ({ input }) => ({ root: input.root, text: undefined, problem: undefined }),
  initial: 'project',
  states: {
    project: {
      // Invoked above the workspaces, so that it outlives a change of focus.
      invoke: {
        id: 'vfs',
        systemId: 'vfs',
        src: 'projectSession',
        input: ({ context }) => ({ root: context.root }),
        onDone: {
          target: 'launcher',
          actions: assign({ problem: ({ event }) => event.output.error?.message }),
        },
      },
      on: { 'close project': 'launcher' },
      type: 'parallel',
      states: {
        workspace: {
          initial: 'editor',
          states: {
            editor: { on: { 'switch workspace': 'assets' } },
            assets: { on: { 'switch workspace': 'editor' } },
          },
        },
        file: {
          // This leaves `opening` if an earlier file is still being read, which cancels that call.
          on: { 'open file': '.opening' },
          initial: 'none',
          states: {
            none: {},
            opening: {
              entry: assign({ text: undefined, problem: undefined }),
              invoke: {
                id: 'open',
                src: 'openDocument',
                input: ({ event }) => ({ path: event.path }),
                onDone: [
                  {
                    guard: ({ event }) => event.output.status === 'opened',
                    target: 'shown',
                    actions: assign({ text: ({ event }) => event.output.document.text }),
                  },
                  { target: 'refused', actions: assign({ problem: ({ event }) => event.output.message }) },
                ],
                onError: {
                  target: 'refused',
                  actions: assign({ problem: ({ event }) => event.error.message }),
                },
              },
            },
            shown: {},
            refused: {},
          },
        },
      },
    },
    launcher: {},
  },
});

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const host = createActor(studio, { input: { root: new URL('star-hopper', import.meta.url) } }).start();
  const vfs = connectSession(host.system.get('vfs'));

  async function step(...events) {
    for (const event of events) host.send(event);
    const { value } = await waitFor(host, (state) => !state.matches({ project: { file: 'opening' } }));
    const paths = (await vfs.listDocuments()).map(({ path }) => path);
    console.log(`${value.project.workspace}: ${paths.join(', ')}`);
  }

  await step({ type: 'open file', path: 'src/main.pbs' });
  await step({ type: 'switch workspace' }, { type: 'open file', path: 'assets/hero/asset.json' });
  await step({ type: 'switch workspace' });

  host.send({ type: 'close project' });
  await vfs.listDocuments().catch((error) => console.log(`launcher: ${error.code}`));
}
