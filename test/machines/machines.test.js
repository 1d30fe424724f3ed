// Replays every generated path on live actors, and fails unless they took every state and transition.
import { afterAll, expect, test, vi } from 'vitest';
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

test.each(Object.keys(MODELS))(
  'the %s keeps its rules on every path, and no part of it is left out',
  { timeout: 300_000 },
  async (id) => {
    const { machines, children = [], notTaken = {}, scenarios } = MODELS[id];
    const own = machines.map((machine) => new Coverage(machine));
    coverages.push(...own);
    const below = children.map((machine) => new Coverage(machine));
    const all = [...own, ...below];
    const inspect = (event) => all.forEach((coverage) => coverage.inspect(event));
    for (const scenario of scenarios) {
      for (const path of await scenario.paths()) {
        await replay(scenario, path, inspect);
        for (const coverage of own) coverage.paths++;
      }
    }
    expect(
      own.flatMap(({ missed }) => missed),
      'states and transitions that no path took',
    ).toEqual([]);
    expect(
      below.flatMap(({ missed }) => missed),
      'what a child does only when it is alone: remove it, add a scenario, or give the reason',
    ).toEqual(Object.keys(notTaken));
  },
);
