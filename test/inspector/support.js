// A real Stately inspector whose adapter keeps what it would have sent, and a project with something to hide.
import { setTimeout as nextTimer } from 'node:timers/promises';
import { createInspector } from '@statelyai/inspect';
import { expect } from 'vitest';
import { expectCode } from '../support/project.js';
import { callEverySample } from '../support/sample-calls.js';

/** In file contents only. */
export const MARKER = 'the-cake-is-a-lie';
/** In the tree only: no call names this file. */
export const UNNAMED = 'only-the-tree-knows';

export const FILES = {
  'prometeu.json': JSON.stringify({ name: MARKER, language: 'pbs' }),
  'src/main.pbs': `// ${MARKER}\n`,
  'src/level.map': MARKER,
  [`assets/${UNNAMED}.txt`]: MARKER,
};

/** Its error quotes the file, as a parser's does. */
export const quotingHandler = {
  id: 'map',
  typeId: 'map',
  matches: ({ name }) => name.endsWith('.map'),
  decode(bytes) {
    throw new Error(`Unexpected ${Buffer.from(bytes)}`);
  },
};

export function statelyInspector() {
  const sent = [];
  const { inspect } = createInspector({ send: (event) => sent.push(event) });
  // The library converts each event in a timer of its own, and timers of one length fire in order.
  return { inspect, received: () => nextTimer(0).then(() => sent) };
}

/** Calls every method, and proves that the replies did carry the marker and the unnamed file. */
export async function useEveryMethod(vfs) {
  const call = (method, ...args) => vfs[method](...args);
  const main = 'src/main.pbs';
  const withMarker = [
    await call('getProject'),
    await call('openDocument', main),
    await call('reloadDocument', main),
    await call('readDocument', main),
    await call('readDocuments', [main, 'src/level.map']),
    await call('searchText', MARKER),
    Buffer.from(await call('readBytes', main)).toString(),
    await call('openDocument', 'src/level.map').catch((error) => error.message),
    await call('readDocument', 'src/level.map').catch((error) => error.message),
  ];
  const withUnnamed = [
    await call('getTree'),
    await call('list', 'assets'),
    await call('findFiles', '**/*.txt'),
    await call('getChanges', '**/*.txt'),
    await call('matchPaths', 'txt'),
  ];
  for (const reply of withMarker) expect(JSON.stringify(reply)).toContain(MARKER);
  for (const reply of withUnnamed) expect(JSON.stringify(reply)).toContain(UNNAMED);

  await expectCode(call('openDocument', 'gone.pbs'), 'NOT_FOUND');
  const replies = await callEverySample(vfs, {
    file: main,
    folder: '',
    scope: '',
    files: [main],
    glob: '**',
  });
  expect(Object.keys(replies)).toEqual(expect.arrayContaining(Object.keys(vfs)));
}

/** Also opens what JSON leaves shut, since another inspector might. */
function opened(key, value) {
  const original = this[key];
  if (original instanceof Uint8Array) return Buffer.from(original).toString();
  if (value instanceof Map || value instanceof Set) return [...value];
  return value instanceof Error ? [value.stack, value.cause] : value;
}

export function expectNoContents(events) {
  const text = JSON.stringify(events, opened);
  expect(text.includes('src/main.pbs'), 'paths that calls name are shown').toBe(true);
  expect(text.includes(MARKER), 'file contents are shown').toBe(false);
  expect(text.includes(UNNAMED), 'the tree is shown').toBe(false);
}
