// Draws the machines into visualizations/. With --check it writes nothing, and fails if a file there is stale.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { drawActors } from './visualize/actors.mjs';
import { loadMachines, toDefinition } from './visualize/machines.mjs';
import { render } from './visualize/render.mjs';
import { drawStatechart } from './visualize/statechart.mjs';

const FOLDER = fileURLToPath(new URL('../visualizations/', import.meta.url));

const { values: options } = parseArgs({ options: { check: { type: 'boolean' } } });

const machines = await loadMachines();
const files = new Map([['actors.svg', render(drawActors(machines[0]))]]);
for (const machine of machines) {
  const definition = toDefinition(machine);
  files.set(`${machine.id}.json`, `${JSON.stringify(definition, null, 2)}\n`);
  files.set(`${machine.id}.svg`, render(drawStatechart(machine)));
}

const present = fs.existsSync(FOLDER)
  ? fs.readdirSync(FOLDER).filter((name) => /\.(svg|json)$/.test(name))
  : [];
const isCurrent = (name) =>
  present.includes(name) && fs.readFileSync(FOLDER + name, 'utf8') === files.get(name);
const stale = [...new Set([...files.keys(), ...present])].filter((name) => !isCurrent(name));

if (options.check && stale.length > 0) {
  console.error(`Stale in visualizations/: ${stale.join(', ')}. Run "npm run visualize".`);
  process.exitCode = 1;
} else {
  fs.mkdirSync(FOLDER, { recursive: true });
  for (const name of stale) {
    if (files.has(name)) fs.writeFileSync(FOLDER + name, files.get(name));
    else fs.rmSync(FOLDER + name);
  }
  console.log(stale.length > 0 ? `Updated ${stale.join(', ')}.` : 'The visualizations are up to date.');
}
