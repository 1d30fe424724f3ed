import fs from 'node:fs';
import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { addConsumer, memorySource } from '../../src/index.ts';
import { ActorLog } from '../../src/studio/actor-log.ts';
import { InspectionRelay } from '../../src/studio/inspection-relay.ts';
import { trim } from '../../src/studio/trim.ts';
import { faultySource } from '../../src/testing/index.ts';
import { named, openSession } from '../support/project.js';
import { soakTest } from '../support/soak.js';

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

test('every state and transition that the log names is marked in its picture', async () => {
  const log = new ActorLog();
  const vfs = await openSession(memorySource(named('a.txt')), { inspect: log.observer });
  await vfs.openDocument('a.txt');
  await Promise.allSettled([vfs.refresh(), vfs.reloadDocument('a.txt'), vfs.openDocument('missing')]);
  await vfs.closeDocument('a.txt');
  const standings = watch(log)[0].events.flatMap(({ standing }) => standing ?? []);
  expect(new Set(standings.map(({ machine }) => machine))).toEqual(
    new Set(['session', 'consumer', 'tree', 'refresh', 'document']),
  );
  for (const { machine, states, transitions } of standings) {
    const picture = fs.readFileSync(new URL(`../../visualizations/${machine}.svg`, import.meta.url), 'utf8');
    const marks = Array.from(picture.matchAll(/data-(?:state|transition)="(.*?)"/g), ([, mark]) => mark);
    expect([machine, ...marks]).toEqual(expect.arrayContaining([...states, ...transitions]));
  }
});

test('a request waits until its reply, and then has its time and its outcome', async () => {
  const log = new ActorLog();
  const source = faultySource(memorySource(named('slow.txt')));
  const vfs = await openSession(source, { inspect: log.observer });
  const messages = watch(log);
  const requestFor = (path) =>
    messages.flatMap(({ events }) => events).findLast(({ event, request }) => request && event.path === path)
      ?.request;
  const slowFile = source.inject({ operation: 'open', path: 'slow.txt', hold: true });
  const opening = vfs.openDocument('slow.txt');
  await vi.waitUntil(() => requestFor('slow.txt'), { timeout: 60_000 });
  expect(requestFor('slow.txt')).toEqual({});

  slowFile.release();
  await Promise.allSettled([opening, vfs.openDocument('missing')]);
  await vi.waitUntil(() => requestFor('missing')?.tookMs && requestFor('slow.txt').tookMs, {
    timeout: 60_000,
  });
  expect(requestFor('missing').setback).toEqual({ kind: 'failed', why: 'NOT_FOUND' });
  expect(requestFor('slow.txt')).toEqual({ tookMs: expect.toSatisfy((ms) => ms > 0) });
});

test('a request names the actors that worked on it, also among others that run with it', async () => {
  const log = new ActorLog();
  const vfs = await openSession(memorySource(named('a.txt', 'b.txt')), { inspect: log.observer });
  await Promise.all([vfs.openDocument('a.txt'), vfs.openDocument('b.txt')]);
  const [{ actors, events }] = watch(log);
  for (const path of ['a.txt', 'b.txt']) {
    const { key } = actors.find(({ id }) => id === `document:${path}`);
    const requests = events.filter(({ actorKeys }) => actorKeys?.includes(key));
    expect(requests.map(({ event }) => event.path)).toEqual([path]);
  }
});

test('a consumer that closes leaves no actor alive and no request waiting', async () => {
  const log = new ActorLog();
  const source = faultySource(memorySource(named('a.txt', 'slow.txt')));
  const vfs = await openSession(source, { inspect: log.observer });
  await vfs.getTree();
  const living = () => watch(log)[0].actors.flatMap(({ id, hasEnded }) => (hasEnded ? [] : id));
  const lastRequest = () => watch(log)[0].events.findLast(({ request }) => request);
  const before = living();
  const consumer = addConsumer(vfs);
  await consumer.openDocument('a.txt');
  const slowFile = source.inject({ operation: 'open', path: 'slow.txt', hold: true });
  const opening = consumer.openDocument('slow.txt');
  await vi.waitUntil(() => living().includes('document:slow.txt'), { timeout: 60_000 });
  await Promise.allSettled([opening, consumer.close()]);
  slowFile.release();
  expect([living(), lastRequest().request.setback]).toEqual([before, { kind: 'cancelled' }]);
});

soakTest('the log forgets old events and ended actors, however many there were', async () => {
  const log = new ActorLog();
  const vfs = await openSession(memorySource(named('a.txt')), { inspect: log.observer });
  await vfs.getTree();
  const living = watch(log)[0].actors.filter(({ hasEnded }) => !hasEnded);
  const messages = watch(log);
  for (let round = 0; round < 100; round++) {
    await vfs.openDocument('a.txt');
    await vfs.closeDocument('a.txt');
  }
  await Promise.all(Array.from({ length: 6000 }, () => vfs.getStatus()));
  const [{ actors, events }] = watch(log);
  expect([actors.length, events.length]).toEqual([living.length + 5, 6000]);
  const last = Math.max(...events.map(({ number }) => number));
  await vi.waitUntil(() => messages.at(-1).events.some(({ number }) => number === last), {
    timeout: 60_000,
  });
  expect(Math.max(...messages.map((news) => news.events.length))).toBeLessThanOrEqual(6000);
});
