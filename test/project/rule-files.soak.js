// Files of rules at their real sizes, in a process where running out of memory is fatal.
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

const SMALL_HEAP = { flags: ['--max-old-space-size=96'] };
const LEGACY = Buffer.from('caf\xe9\n', 'latin1');

function filled(bytes, lineAt) {
  let text = '';
  for (let index = 0; text.length < bytes; index++) text += `${lineAt(index)}\n`;
  return text;
}

/** No two folders have equal files, since those would share their rules. */
function projectOf(count, bytes, lineAt) {
  const files = { '.gitignore': '*.log', 'a.log': '' };
  for (let folder = 0; folder < count; folder++) {
    const head = `# ${folder}\n`;
    const attributes = filled(bytes, (index) => `[attr]m${index} text`);
    const sections = filled(bytes * 0.9, (index) => `[*.x${index}]\nindent_size = 2 → 4`);
    Object.assign(files, {
      [`${folder}/.gitignore`]: `${head}out\n${filled(bytes, lineAt)}`,
      [`${folder}/.gitattributes`]: `${head}git working-tree-encoding=cp437\n${attributes}`,
      [`${folder}/.editorconfig`]: `${head}[editor]\ncharset = cp437\n${sections}`,
      [`${folder}/out`]: '',
      [`${folder}/git`]: LEGACY,
      [`${folder}/editor`]: LEGACY,
    });
  }
  return makeFolder(files);
}

async function askAtOnce({ openProject }, { root, count }) {
  const vfs = await openProject(root);
  const read = (path) =>
    vfs.readDocument(path).then(
      ({ document }) => document.encoding,
      ({ code }) => code,
    );
  const paths = Array.from({ length: count }, (_, folder) => [`${folder}/git`, `${folder}/editor`]).flat();
  const [{ matches, unreadable = [] }, ...encodings] = await Promise.all([
    vfs.matchPaths('', { limit: Infinity }),
    ...paths.map(read),
  ]);
  await vfs.close();
  return { visible: matches.map(({ path }) => path), unreadable, encodings };
}

test.each([
  ['files just under the limit', 4, 4e6, (index) => `gen/o${index}.tmp`],
  ['many files that each fit', 100, 1e5, (index) => `gen/o${index}.tmp`],
  ['the shortest lines', 100, 3e4, () => '?'],
  ['sets', 100, 3e4, (index) => `[a-p][!${index}][a-p]`],
  ['long lines', 30, 4e5, (index) => `${index}${'a*'.repeat(500)}`],
])('with %s, every rule is applied or its file is named', async (_, count, bytes, lineAt) => {
  const root = projectOf(count, bytes, lineAt);
  const { visible, unreadable, encodings } = await inOwnProcess(askAtOnce, { root, count }, SMALL_HEAP);
  expect(visible).not.toContain('a.log');
  expect(new Set(unreadable.map(({ code }) => code))).toEqual(new Set(['LIMIT_EXCEEDED']));
  expect(visible.filter((path) => path.endsWith('/out')).sort()).toEqual(
    unreadable.map(({ path }) => path.replace('.gitignore', 'out')).sort(),
  );
  expect(encodings.filter((encoding) => !['cp437', 'LIMIT_EXCEEDED'].includes(encoding))).toEqual([]);
});

test('a file just under the limit is applied in the heap of a laptop', async () => {
  const input = { root: projectOf(1, 4e6, (index) => `gen/o${index}.tmp`), count: 1 };
  const { visible, ...rest } = await inOwnProcess(askAtOnce, input, { flags: ['--max-old-space-size=2048'] });
  expect(visible).not.toContain('0/out');
  expect(rest).toEqual({ unreadable: [], encodings: ['cp437', 'cp437'] });
});
