// The commands of docs/protocol.md as they stand, and the generated types on real replies. npx fetches quicktype.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import document from '../../openrpc.json';
import { needs } from '../support/abilities.js';
import { makeFolder } from '../support/project.js';

const [, COMMANDS] = /## From Java.*?```sh\n(.*?)```/s.exec(fs.readFileSync('docs/protocol.md', 'utf8'));
const STRAY_NAME = 'caf\udce9.pbs';

const GAME = {
  'prometeu.json': '{ "name": "Hopper", "stdlib": 1, "dependencies": [{ "a": [1, { "b": true }] }] }',
  'src/hero/deep/main.pbs': 'fn herói() {}\n',
  'hero.png': Buffer.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0),
  inside: { link: 'src' },
  broken: { link: 'gone' },
};

/** A value for every parameter that a method requires. */
const PARAMS = {
  protocolVersion: 1,
  path: STRAY_NAME,
  paths: [STRAY_NAME, 'hero.png', 'gone'],
  patterns: '**',
  query: 'her',
};

/** Each method whose reply has a generated type, and then the other variants. */
function calls() {
  const typeOf = ({ $ref, items }) => (items ? `[L${typeOf(items)};` : `vfs.${$ref.split('/').at(-1)}`);
  const everyMethod = document.methods
    .filter(({ result: { schema } }) => (schema.items ?? schema).$ref)
    .map(({ name, params, result }) => ({
      method: name,
      params: Object.fromEntries(
        params.filter(({ required }) => required).map(({ name }) => [name, PARAMS[name]]),
      ),
      type: typeOf(result.schema),
    }));
  return [
    ...everyMethod,
    { method: 'vfs/openDocument', params: { path: 'hero.png' }, type: 'vfs.OpenResult' },
    { method: 'vfs/stat', params: { path: 'gone' }, type: 'vfs.ErrorData' },
  ];
}

test('the documented commands work, and their types lose nothing of any reply', () => {
  needs('a POSIX shell', 'Java with Jackson', 'names that are not UTF-8');
  const root = makeFolder(GAME);
  fs.writeFileSync(Buffer.from(`${root}/caf\xe9.pbs`, 'latin1'), 'her name is stray');
  const script = `{ ${COMMANDS} } </dev/null
    echo ---
    javac -cp "$jars:$out" -d "$out" test/package/java/RoundTrip.java
    java -cp "$jars:$out" RoundTrip node dist/src/cli/main.js serve "$0"`;
  const [example, replies, burst] = execFileSync('sh', ['-ec', script, root], {
    input: JSON.stringify(calls()),
    env: { ...process.env, TMPDIR: makeFolder() },
    encoding: 'utf8',
    stdio: 'pipe',
  }).split('---\n');

  expect(example).toContain('"src/hero/physics.pbs" utf-8\n');
  expect(example).toContain('"assets/hero/hero.png" binary\n');

  expect(burst).toBe('utf-8\nbinary\nNOT_FOUND\n'.repeat(100));

  const pairs = replies
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(pairs).toHaveLength(calls().length);
  for (const [sent, typed] of pairs) expect(typed).toEqual(sent);
  const opened = pairs[calls().findIndex(({ method }) => method === 'vfs/openDocument')][1];
  expect(opened.document).toMatchObject({ path: STRAY_NAME, text: 'her name is stray' });
});
