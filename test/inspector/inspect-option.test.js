import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { memorySource, openProject } from '../../src/index.ts';
import { expectCode, makeFolder, openSession, writeFiles } from '../support/project.js';
import {
  FILES,
  UNNAMED,
  expectNoContents,
  quotingHandler,
  statelyInspector,
  useEveryMethod,
} from './support.js';

const handlers = [quotingHandler];

describe("Stately's inspector", () => {
  test('sees the session and its children under readable ids, with their statecharts', async () => {
    const { inspect, received } = statelyInspector();
    const vfs = await openSession(memorySource(FILES), { inspect });
    await vfs.openDocument('src/main.pbs');
    await vfs.refresh();

    const events = await received();
    const actors = events.filter(({ type }) => type === '@xstate.actor');
    const charts = Object.fromEntries(
      actors.map(({ name, definition }) => [name, JSON.parse(definition).id]),
    );
    expect(charts).toMatchObject({
      vfs: 'session',
      owner: 'consumer',
      tree: 'tree',
      'refresh:0': 'refresh',
      'refresh:1': 'refresh',
      'document:src/main.pbs': 'document',
    });
    const { sessionId } = actors.find(({ name }) => name === 'document:src/main.pbs');
    const snapshots = events.filter(
      (event) => event.type === '@xstate.snapshot' && event.sessionId === sessionId,
    );
    expect(snapshots.map(({ snapshot }) => snapshot.value)).toEqual([
      { busy: 'reading' },
      { busy: 'claiming' },
      'open',
    ]);
  });

  test('gets no file contents and no tree, whatever is called', async () => {
    const { inspect, received } = statelyInspector();
    await useEveryMethod(await openSession(makeFolder(FILES), { inspect, handlers }));
    expectNoContents(await received());
  });

  test('gets events that do not grow with the project', async () => {
    async function largestEvent(entries) {
      const { inspect, received } = statelyInspector();
      const files = new Map(
        Array.from({ length: entries }, (_, index) => [`${index % 100}/${index}.pbs`, '']),
      );
      const vfs = await openSession(memorySource(files), { inspect });
      await vfs.getTree();
      await vfs.refresh('', { force: true });
      expect((await vfs.findFiles('**', { limit: entries })).paths).toHaveLength(entries);
      const traffic = (await received()).filter(({ type }) => type !== '@xstate.actor');
      return Math.max(...traffic.map(({ event, snapshot }) => JSON.stringify([event, snapshot]).length));
    }
    expect(await largestEvent(20_000)).toBeLessThan(2 * (await largestEvent(2)));
  });
});

describe('a plain observer', () => {
  test('gets no file contents and no tree, also in microsteps and action parameters', async () => {
    const events = [];
    await useEveryMethod(
      await openSession(makeFolder(FILES), { inspect: (event) => events.push(event), handlers }),
    );
    expect(events.map(({ type }) => type)).toEqual(
      expect.arrayContaining(['@xstate.microstep', '@xstate.action']),
    );
    expectNoContents(events);
  });

  test('does not get the changes that a refresh found', async () => {
    const events = [];
    const root = makeFolder({ 'src/main.pbs': '' });
    const vfs = await openSession(root, { inspect: (event) => events.push(event) });
    await vfs.getTree();
    await vfs.openDocument('src/main.pbs');
    writeFiles(root, { [UNNAMED]: '' });
    expect((await vfs.refresh()).added).toEqual([UNNAMED]);
    expectNoContents(events);
  });

  test("cannot see into the fields of a host's source", async () => {
    const events = [];
    const source = { ...memorySource(FILES), files: FILES };
    await useEveryMethod(await openSession(source, { inspect: (event) => events.push(event), handlers }));
    expectNoContents(events);
  });

  test('is called as a method', async () => {
    const observer = {
      types: new Set(),
      next({ type }) {
        this.types.add(type);
      },
    };
    await openSession(memorySource(FILES), { inspect: observer });
    expect(observer.types).toContain('@xstate.snapshot');
  });
});

describe('a faulty observer', () => {
  const fail = () => {
    throw new Error('out of ink');
  };

  test.each([
    ['a function that throws', fail],
    ['an observer that throws', { next: fail }],
    ['a function that rejects', async () => fail()],
  ])('%s harms no call, and is reported once', async (_, inspect) => {
    const emitWarning = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    onTestFinished(() => emitWarning.mockRestore());
    await useEveryMethod(await openSession(memorySource(FILES), { inspect, handlers }));
    expect(emitWarning.mock.calls).toEqual([[expect.stringContaining('out of ink')]]);
  });

  test.each([
    ['true', true],
    ['a string', 'yes'],
    ['an object without next', {}],
    ['a next that is no function', { next: 1 }],
    ['the inspector in place of its observer', statelyInspector()],
  ])('%s is refused', (_, inspect) =>
    expectCode(openProject(memorySource(FILES), { inspect }), 'INVALID_ARGUMENT'),
  );
});
