// Loads the real machines, and turns each into the plain definition that Stately's editor imports.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const isMachine = (logic) => logic.root !== undefined;

const withChildren = (machine) => [
  machine,
  ...Object.values(machine.implementations.actors).filter(isMachine).flatMap(withChildren),
];

/** The session first, then the machines below it. From the sources, so that an old build cannot pass the check. */
export async function loadMachines() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../../machines/session.ts', import.meta.url))],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const { sessionMachine } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return withChildren(sessionMachine);
}

/** Names stay. Functions (context, input, output and computed parameters) have no form in JSON. */
export const toDefinition = (machine) => JSON.parse(JSON.stringify(machine.config));
