// A host that embeds the session and switches workspaces while its documents stay open.
// Run it with `node examples/host-machine.mjs` after `npm install`.
import { connectSession, projectSession } from 'prometeu-vfs';
import { createActor, createMachine } from 'xstate';

const studio = createMachine({
  id: 'studio',
  initial: 'project',
  states: {
    project: {
      // Invoked above the workspaces, so that it outlives a change of focus.
      invoke: { id: 'vfs', src: projectSession, input: { root: new URL('star-hopper', import.meta.url) } },
      on: { 'close project': 'launcher' },
      initial: 'editor',
      states: {
        editor: { on: { 'switch workspace': 'assets' } },
        assets: { on: { 'switch workspace': 'editor' } },
      },
    },
    launcher: {},
  },
});

const host = createActor(studio).start();
const vfs = connectSession(host.getSnapshot().children.vfs);

async function report() {
  const paths = (await vfs.listDocuments()).map(({ path }) => path);
  console.log(`${host.getSnapshot().value.project}: ${paths.join(', ')}`);
}

await vfs.openDocument('src/main.pbs');
await report();

host.send({ type: 'switch workspace' });
await vfs.openDocument('assets/hero/asset.json');
await report();

host.send({ type: 'switch workspace' });
await report();

host.send({ type: 'close project' });
await vfs.listDocuments().catch((error) => console.log(`launcher: ${error.code}`));
