import { expect, test } from 'vitest';
import { callWithParams, METHOD_NAMES } from '../../src/api/methods.ts';
import { memorySource, openProject } from '../../src/index.ts';
import { OPENRPC } from '../../src/rpc/openrpc.generated.ts';
import { wireName } from '../../src/rpc/protocol.ts';
import { makeFolder, named } from '../support/project.js';
import { SAMPLE_CALLS } from '../support/sample-calls.js';
import { scannedSession } from '../support/watched-session.js';

/** Each method takes its own of these. */
const USUAL = { path: 'a', paths: ['a'], patterns: 'a', query: 'a' };

const expectRefusal = (call, code, words) =>
  expect(call).rejects.toMatchObject({ name: 'VfsError', code, message: expect.stringContaining(words) });

test.for([
  ['openDocument', [], 'path'],
  ['stat', [7], 'path'],
  ['closeDocument', [['a']], 'path'],
  ['list', [new URL('data:,a')], 'path'],
  ['getTree', [{ depth: 1 }], 'path'],
  ['getTree', ['', 1], 'options'],
  ['getTree', ['', { depth: -1 }], 'depth'],
  ['getTree', ['', { depth: 1.5 }], 'depth'],
  ['list', ['', { offset: '1' }], 'offset'],
  ['list', ['', { limit: NaN }], 'limit'],
  ['refresh', ['', { force: 'yes' }], 'force'],
  ['openDocument', ['a', { encoding: 8 }], 'encoding'],
  ['openDocument', ['a', { encoding: 'klingon' }], 'klingon'],
  ['getStatus', [{ signal: {} }], 'signal'],
])('%s with %j names the bad %s', async ([method, args, words]) => {
  const { vfs, calls, workers } = await scannedSession(named('a'));
  await expectRefusal(vfs[method](...args), 'INVALID_ARGUMENT', words);
  expect([calls, workers()]).toEqual([[], []]);
});

// The path of a search is an option, and the others take it first.
const WITH_PATH = SAMPLE_CALLS.filter(
  ({ method, params }) => method !== 'searchText' && 'path' in params({ file: 'a' }),
);

test.for(WITH_PATH.map(({ method }) => method))('%s refuses a bad path before any I/O', async (method) => {
  const { vfs, calls } = await scannedSession(named('a'));
  await expectRefusal(vfs[method]('a/../../b'), 'OUTSIDE_PROJECT', 'a/../../b');
  await expectRefusal(vfs[method]('/b'), 'OUTSIDE_PROJECT', '/b');
  await expectRefusal(vfs[method]('a\0'), 'INVALID_PATH', 'NUL');
  await expectRefusal(vfs[method]('é'.repeat(2049)), 'INVALID_PATH', '4096');
  expect(calls).toEqual([]);
});

test.for(METHOD_NAMES.filter((method) => method !== 'close'))(
  '%s does nothing on an aborted signal',
  async (method) => {
    const { vfs, calls } = await scannedSession(named('a'));
    const params = method === 'refresh' ? { path: USUAL.path } : USUAL;
    await expectRefusal(callWithParams(vfs, method, params, AbortSignal.abort()), 'CANCELLED', 'cancelled');
    expect(calls).toEqual([]);
  },
);

test.for([
  ['/nowhere', 'NOT_FOUND'],
  ['/file', 'NOT_A_DIRECTORY'],
  ['/file/below', 'NOT_A_DIRECTORY'],
  ['/\0', 'INVALID_PATH'],
])('openProject names the root %j', async ([end, code]) => {
  const root = makeFolder(named('file')) + end;
  await expectRefusal(openProject(root), code, root);
});

test.for([[undefined], [''], [7], [{ root: 'half a source' }]])('openProject refuses the root %j', ([root]) =>
  expectRefusal(openProject(root), 'INVALID_ARGUMENT', 'root'),
);

test.for([
  ['fast', 'options'],
  [{ limits: { maxEntries: -1 } }, 'maxEntries'],
  [{ limits: { maxFiles: 1 } }, 'maxFiles'],
  [{ handlers: {} }, 'handlers'],
  [{ handlers: [{ id: 'a', typeId: 'a' }] }, 'handlers[0].matches'],
  [{ frontends: [{ id: 'a', sourceRoots: ['..'], extensions: [] }] }, 'frontends[0].sourceRoots'],
  [{ fallbackEncoding: 'klingon' }, 'klingon'],
])('openProject refuses the options %j', ([options, words]) =>
  expectRefusal(openProject(memorySource(), options), 'INVALID_ARGUMENT', words),
);

const HUGE = 'x'.repeat(10_000_000);
/** What a caller is told: the reply, or all that an error says. */
const told = (call) => call.then(JSON.stringify, (error) => `${error.stack} ${error.path}`);

test.for(METHOD_NAMES)('%s echoes no argument of 10 MB', async (method) => {
  const { vfs } = await scannedSession(named('a'));
  const { params } = OPENRPC.methods.find(({ name }) => name === wireName(method));
  const calls = params.flatMap(({ name }) => [{ [name]: HUGE }, { [name]: [HUGE] }]);
  for (const huge of [...calls, { [HUGE]: HUGE }]) {
    const words = (await told(callWithParams(vfs, method, { ...USUAL, ...huge }))) ?? '';
    expect(words.length, Object.keys(huge)[0].slice(0, 20)).toBeLessThan(5000);
  }
});

test('openProject echoes no argument of 10 MB, and still names the cause', async () => {
  const failing = {
    id: 'a',
    typeId: 'a',
    matches() {
      throw new Error(HUGE);
    },
  };
  const { vfs } = await scannedSession(named('a'), { handlers: [failing] });
  for (const call of [
    () => openProject(HUGE),
    () => openProject(memorySource(), { limits: { [HUGE]: 1 } }),
    () => openProject(memorySource(), { frontends: [{ id: 'a', sourceRoots: [HUGE], extensions: [] }] }),
    () => vfs.openDocument('a'),
  ])
    expect((await told(call())).length).toBeLessThan(5000);
  await expect(openProject(memorySource(), { fallbackEncoding: HUGE })).rejects.toThrow(
    /^.{0,200}….{0,200}not a known encoding/,
  );
});
