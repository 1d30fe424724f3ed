// Runs in Chromium for message-port.test.js. It serves one end of a MessageChannel from the project that a WebSocket reaches.
import { assign, createActor, setup, toPromise } from 'xstate';
import { createCommandActors } from '../../src/actors/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';

async function overPort(url) {
  const { port1: server, port2: client } = new MessageChannel();
  const served = serveProject(await connectProject(new WebSocket(url)), server);
  return { server, client, served, vfs: await connectProject(client) };
}

globalThis.scenarios = {
  async read(url) {
    const { vfs, served } = await overPort(url);
    const [{ document }, bytes] = await Promise.all([vfs.readDocument('big'), vfs.readBytes('big')]);
    await Promise.all([vfs.close(), served]);
    return [document.text.length, bytes.length];
  },

  async close(url, end) {
    const parts = await overPort(url);
    const slow = parts.vfs.checksum('slow.txt').catch(({ code }) => code);
    await parts.vfs.getStatus();
    parts[end].close();
    await parts.served;
    return slow;
  },

  async command(url, path) {
    const connecting = overPort(url).then(({ vfs }) => vfs);
    const end = (answer) => ({ target: 'end', actions: assign({ answer }) });
    const machine = setup({ actors: createCommandActors(() => connecting) }).createMachine({
      initial: 'opening',
      states: {
        opening: {
          invoke: {
            src: 'openDocument',
            input: { path },
            onDone: end(({ event }) => event.output.document.text),
            onError: end(({ event }) => event.error.code),
          },
        },
        end: { type: 'final' },
      },
      output: ({ context }) => context.answer,
    });
    return toPromise(createActor(machine).start());
  },
};
