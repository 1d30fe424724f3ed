// Replays generated paths on live actors, and fails unless they took every state and transition.
import { afterAll, describe, expect, test, vi } from 'vitest';
import { documentModel } from './document.model.js';
import { refreshModel } from './refresh.model.js';
import { sessionModel } from './session.model.js';
import { Coverage, coverageTable } from './support/coverage.js';
import { treeModel } from './tree.model.js';

const MODELS = { session: sessionModel, tree: treeModel, refresh: refreshModel, document: documentModel };

const coverages = [];

// In development XState warns each time that a session reports its end to a host that has crashed.
vi.spyOn(console, 'warn').mockImplementation(() => undefined);

// Not console.log, which some reporters hide for tests that pass.
afterAll(() => void process.stdout.write(`\n${coverageTable(coverages)}\n\n`));

async function replay({ name, start }, path, inspect) {
  const played = [];
  try {
    const { step, finish } = await start(inspect);
    for (const event of path) {
      played.push(JSON.stringify(event));
      await step(event);
    }
    played.push('(the closing checks)');
    await finish();
  } catch (error) {
    error.message = `In "${name}", after\n  ${played.join('\n  ')}\n${error.message}`;
    throw error;
  }
}

/** Of a scenario with more than `maxPaths` paths, that many are taken at even intervals. */
export function testModels(maxPaths) {
  describe.each(Object.keys(MODELS))('the %s', (id) => {
    const { machines, children = [], notTaken = {}, scenarios } = MODELS[id];
    const [own, below] = [machines, children].map((some) => some.map((machine) => new Coverage(machine)));
    const all = [...own, ...below];
    const inspect = (event) => all.forEach((coverage) => coverage.inspect(event));
    coverages.push(...own);

    test.for(scenarios)('keeps its rules in $name', async (scenario) => {
      const paths = await scenario.paths();
      const stride = Math.max(1, paths.length / maxPaths);
      for (let at = 0; at < paths.length; at += stride) {
        await replay(scenario, paths[Math.floor(at)], inspect);
        for (const coverage of own) coverage.paths++;
      }
    });

    test('took every state and transition in those scenarios', () => {
      expect(own.flatMap(({ missed }) => missed)).toEqual([]);
      expect(
        below.flatMap(({ missed }) => missed),
        'what a child does only when it is alone: remove it, add a scenario, or give the reason',
      ).toEqual(Object.keys(notTaken));
    });
  });
}
