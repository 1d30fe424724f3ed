import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { InspectionRelay } from '../../src/studio/inspection-relay.ts';
import { trim } from '../../src/studio/trim.ts';
import { openSession } from '../support/project.js';

function watch(relay) {
  const events = [];
  const send = (text) => events.push(JSON.parse(text));
  relay.addViewer(Object.assign(new EventEmitter(), { bufferedAmount: 0, send }));
  return events;
}

const actorsIn = (events) => events.filter(({ type }) => type === '@xstate.actor').map(({ id }) => id);

test('a viewer is told of the living actors, and then of each new one', async () => {
  const relay = new InspectionRelay();
  const vfs = await openSession(memorySource({ 'kept.txt': '', 'closed.txt': '' }), {
    inspect: relay.observer,
  });
  await vfs.getTree();
  await vfs.openDocument('kept.txt');
  const seen = watch(relay);
  const before = actorsIn(seen);
  expect(before).toEqual(expect.arrayContaining(['vfs', expect.stringContaining('kept.txt')]));

  await vfs.openDocument('closed.txt');
  await vfs.closeDocument('closed.txt');
  await vfs.refresh();
  await vfs.searchText('x');
  expect(actorsIn(seen)).toContainEqual(expect.stringContaining('closed.txt'));
  expect(actorsIn(watch(relay))).toEqual(before);
});

test('any value is cut down to a little JSON', () => {
  const loop = { name: 'abcdefgh', list: new Set([1, 2, 3, 4, 5]), bytes: new Uint8Array(9) };
  loop.unseen = loop;
  const limits = { depth: 2, items: 3, characters: 4 };
  expect(trim(loop, limits)).toEqual({ name: 'abcd…', list: [1, 2, 3, '…'], bytes: '9 bytes' });
  expect(trim([[[1]], 2n, new Error('no')], limits)).toEqual([['…'], '2', { message: 'no' }]);
});
