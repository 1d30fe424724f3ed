// What an index costs to build. Each is built in a process of its own, since memory freed by earlier work would hide it.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { openProject } from 'prometeu-vfs';
import { RARE_WORD } from './generate.mjs';
import { figure, heapUsed, timed } from './measure.mjs';

export const FFF = '@ff-labs/fff-node';
const STEP_MS = 250;

export async function untilIdle() {
  for (let isBusy = true; isBusy;) {
    const usage = process.cpuUsage();
    await sleep(STEP_MS);
    const { user, system } = process.cpuUsage(usage);
    isBusy = (user + system) / 1000 > STEP_MS / 20;
  }
}

export async function indexWithFff({ FileFinder }, root) {
  const finder = FileFinder.create({ basePath: root }).value;
  await finder.waitForIndexReady(600_000);
  return finder;
}

/** Each does what is not to be counted, and gives the step that starts its build. */
const INDEXES = {
  async signatures(root) {
    const vfs = await openProject(root);
    await vfs.getTree();
    // The search counts too, or its garbage, freed during the build, would hide what the signatures take.
    return () => vfs.searchText(RARE_WORD, { includeIgnored: true }).then(() => vfs);
  },
  async fff(root) {
    const fff = await import(FFF);
    return () => indexWithFff(fff, root);
  },
};

/** How long the build takes, and how much resident memory grows by. */
export function backgroundCost(index, root) {
  const output = execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), index, root]);
  const { ms, bytes } = JSON.parse(output);
  return [`${figure(ms / 1000)} s`, `${figure(bytes / 1e6)} MB`];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [index, root] = process.argv.slice(2);
  const start = await INDEXES[index](root);
  await heapUsed();
  const before = process.memoryUsage.rss();
  const { ms } = await timed(async () => {
    globalThis.keptAlive = await start();
    await untilIdle();
  });
  await heapUsed();
  console.log(JSON.stringify({ ms: ms - STEP_MS, bytes: process.memoryUsage.rss() - before }));
  process.exit();
}
