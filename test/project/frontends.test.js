import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { opened } from '../support/documents.js';
import { descendants, openSession } from '../support/project.js';

const MOON = { id: 'Moon', sourceRoots: ['./code/game/', 'absent'], extensions: ['MOON', '.json'] };
const OTHER_PBS = { id: 'PBS', sourceRoots: ['code'], extensions: ['.p'] };

test.each([
  ['PBS', [], 'pbs', ['src']],
  ['cobol', [], undefined, []],
  ['constructor', [], undefined, []],
  ['moon', [MOON], 'Moon', ['code/game']],
  ['pbs', [MOON], 'pbs', ['src']],
  ['pbs', [OTHER_PBS], 'PBS', ['code']],
])('language %s selects its frontend and source roots (%#)', async (language, frontends, id, sourceRoots) => {
  const files = { 'prometeu.json': JSON.stringify({ language }), 'src/': '', 'code/game/': '' };
  const vfs = await openSession(memorySource(files), { frontends });
  expect((await vfs.getProject()).frontend?.id).toBe(id);
  const tagged = descendants((await vfs.getTree()).root).filter(({ role }) => role === 'source-root');
  expect(tagged.map(({ path }) => path)).toEqual(sourceRoots);
});

test.each([
  ['a.moon', [MOON], 'Moon'],
  ['honeymoon', [MOON], 'text'],
  ['a.json', [MOON], 'Moon'],
  ['a.pbs', [MOON], 'pbs'],
  ['a.pbs', [{ ...MOON, extensions: ['.pbs'] }], 'Moon'],
  ['a.pbs', [OTHER_PBS], 'text'],
])('%s takes its type from the frontends (%#)', async (name, frontends, typeId) => {
  expect((await opened('', { name, frontends })).typeId).toBe(typeId);
});
