import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { createMirror } from '../../src/mirror/index.ts';
import { matchesSection } from '../../src/project/declarations/section-glob.ts';
import { encode, hex, join, noise } from '../support/documents.js';
import { openSession } from '../support/project.js';
import { scannedSession } from '../support/watched-session.js';

/** It decodes in every single-byte encoding, and is guessed as Windows-1252. */
const LEGACY = encode('café\n', 'latin1');
const GUESSED = ['windows-1252', undefined];
const attribute = (pattern, encoding) => `${pattern} working-tree-encoding=${encoding}\n`;

async function read(files, path, options) {
  const result = await (await openSession(memorySource(files), options)).readDocument(path);
  return result.document ?? result;
}

async function verdict(files, path, options) {
  const { encoding, encodingDeclaredIn } = await read(files, path, options);
  return [encoding, encodingDeclaredIn];
}

describe('in the file', () => {
  test.each([
    '# coding: cp860',
    '#!/usr/bin/python\r\n# -*- coding: cp860-dos -*-',
    '#!/usr/bin/python\r# coding: cp860',
    '% !TeX encoding = CP860',
    'REM encoding: cp860.',
    `${'\n'.repeat(9)}/* vim: set fileencoding=cp860 : */`,
    '<?xml version="1.0"\n  encoding = \'IBM860\'?>',
    '<?xml version="1.0" encoding=\n"cp860"?>',
    '<html><meta charset="cp860">',
    '<META http-equiv="Content-Type" content="text/html; charset=cp860">',
    '@charset "cp860";',
    'msgstr ""\n"Content-Type: text/plain; charset=CP860\\n"',
    'echo "<meta charset=\\"cp860\\">";',
    'scriptencoding cp860',
    '=encoding cp860',
  ])('%j', async (head) => {
    expect(await read({ a: encode(`${head}\nnão\n`, 'cp860') }, 'a')).toMatchObject({
      text: `${head}\nnão\n`,
      encoding: 'cp860',
      encodingSource: 'guessed',
      encodingDeclaredIn: 'a',
    });
  });

  test.each(['# vim: fenc=cp860', ';; Local Variables:\n;; coding: cp860\n;; End:'])(
    'at its end: %j',
    async (tail) => {
      expect(await verdict({ a: join(LEGACY, 'x\n'.repeat(2000), tail) }, 'a')).toEqual(['cp860', 'a']);
    },
  );

  test.each([
    'open(name, encoding="cp1251")',
    'let charset = "cp1251";',
    `${'\n'.repeat(9)}// encoding: cp1251`,
    '<!-- <meta charset="cp1251"> -->',
    '<!-- never closed <meta charset="cp1251">',
    '<a title="> <meta charset=cp1251>">',
    '<meta name="keywords" content="charset=cp1251">',
    '<meta data-charset="cp1251">',
    '# coding: utf-8',
    '# coding: ascii',
    '# coding: klingon',
    '# coding: hex',
    '<?xml version="1.0" encoding="UTF-16"?>',
    `${'x'.repeat(999)}<meta charset="iso-8859-15">`,
  ])('passes over %#', async (head) => {
    expect(await verdict({ a: join(head, '\n', LEGACY) }, 'a')).toEqual(GUESSED);
  });

  const LICENCE = 'free software\n'.repeat(200);

  test.each([
    ['a.html', '<!-- <meta charset="latin1">\n--><meta charset="cp860">'],
    ['a.html', '<!--><meta charset=cp860 charset=latin1>'],
    ['a.html', '<?xml version="1.0" encoding="latin1"?><meta charset="cp860"/>'],
    ['a.html', `<!-- ${LICENCE} --><meta content='text/html; charset=cp860' http-equiv=Content-Type>`],
    ['a.php', '<!-- encoding: latin1 -->\n<meta charset="cp860">'],
    ['a.xhtml', '<?xml version="1.0" encoding="cp860"?>\n<!-- coding: latin1 -->\n<meta charset="latin1"/>'],
    ['a.css', '@charset "cp860";\n/* -*- coding: latin1 -*- */'],
    ['a.py', '"encoding: latin1"\n# coding: cp860\npage = \'<meta charset="latin1">\''],
    ['a.po', `# -*- coding: latin1 -*-\n${LICENCE}"Content-Type: text/plain; charset=cp860\\n"`],
    ['a.vim', '" vim: fenc=latin1\nscriptencoding cp860'],
    ['a.pod', '# encoding: latin1\n=encoding cp860'],
    ['a.tex', '% encoding: latin1\n%\\usepackage[latin1]{inputenc}\n\\usepackage[cp860]{inputenc}'],
    ['a.js', 'page = \'<meta charset="latin1">\';\n// vim: fenc=cp860'],
  ])('%s follows its own rule first: %#', async (path, head) => {
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      const files = { [path]: join(`${head}\n`.replaceAll('\n', lineEnd), LEGACY) };
      expect(await verdict(files, path)).toEqual(['cp860', path]);
    }
  });

  test.each(['us-ascii', 'x-user-defined'])('%s in HTML is Windows-1252, as in a browser', async (label) => {
    const a = join(`<meta charset="${label}">`, LEGACY);
    expect(await verdict({ a }, 'a')).toEqual(['windows-1252', 'a']);
  });

  test('Latin-1 with the quotes of Windows is Windows-1252', async () => {
    const text = '# coding: latin-1\n“olá”\n';
    expect(await read({ a: encode(text, 'cp1252') }, 'a')).toMatchObject({ text, encodingDeclaredIn: 'a' });
  });
});

describe('in the project', () => {
  const GIT = ['cp850', '.gitattributes'];
  const EDITOR = ['iso-8859-1', '.editorconfig'];
  const latin1 = '[*]\ncharset = latin1\n';

  test.each([
    ['a pattern', { '.gitattributes': '*.txt text working-tree-encoding=CP850 eol=crlf\r\n' }, GIT],
    ['a mark', { '.gitattributes': `\ufeff${attribute('*', 'cp850')}` }, GIT],
    ['a quoted pattern', { '.gitattributes': attribute('"src/\\303\\251 a.*"', 'cp850') }, GIT],
    ['another file', { '.gitattributes': attribute('*.bat', 'cp850') }, GUESSED],
    ['a folder, which git does not descend', { '.gitattributes': attribute('src', 'cp850') }, GUESSED],
    ['a macro that is defined later', { '.gitattributes': `* dos\n${attribute('[attr]dos', 'cp850')}` }, GIT],
    [
      'a macro that is taken back',
      { '.gitattributes': `${attribute('[attr]dos', 'cp850')}* dos\n* -dos` },
      GUESSED,
    ],
    ['a macro below the top', { 'src/.gitattributes': `${attribute('[attr]dos', 'cp850')}* dos` }, GUESSED],
    [
      'a macro that names itself',
      { '.gitattributes': `[attr]a ${attribute('', 'cp850').trim()} a\n* a` },
      GIT,
    ],
    ['a comment', { '.gitattributes': attribute('#*', 'cp850') }, GUESSED],
    [
      'the last line',
      { '.gitattributes': `${attribute('*', 'cp852')}${attribute('*', 'cp850')}* text\n` },
      GIT,
    ],
    [
      'a macro',
      { '.gitattributes': attribute('[attr]dos', 'cp850'), 'src/.gitattributes': '* dos' },
      ['cp850', 'src/.gitattributes'],
    ],
    [
      'a nearer file that takes it back',
      { '.gitattributes': attribute('*', 'cp850'), 'src/.gitattributes': '* !working-tree-encoding' },
      GUESSED,
    ],
    [
      'the local list',
      { '.git/info/attributes': attribute('*', 'cp852'), 'src/.gitattributes': attribute('*', 'cp850') },
      ['cp852', '.git/info/attributes'],
    ],
    ['a submodule', { '.gitattributes': attribute('*', 'cp850'), 'src/.git': 'gitdir: ../x' }, GUESSED],
    ['both kinds', { '.gitattributes': attribute('*', 'cp850'), 'src/.editorconfig': latin1 }, GIT],
    [
      'an encoding that does not fit',
      { '.gitattributes': attribute('*', 'shift_jis'), '.editorconfig': latin1 },
      EDITOR,
    ],
    [
      'a section',
      {
        '.editorconfig': 'root = true\r\n[*]\r\ncharset=utf-8\r\n[src/*.{md,txt}]\r\n Charset = Latin1 ; old',
      },
      EDITOR,
    ],
    ['settings in UTF-16', { '.editorconfig': encode(`\ufeff${latin1}`, 'utf-16le') }, EDITOR],
    ['settings with an accent', { '.editorconfig': join('# ', LEGACY, latin1) }, EDITOR],
    ['a nearer root', { '.editorconfig': latin1, 'src/.editorconfig': 'root = TRUE' }, GUESSED],
    ['a nearer unset', { '.editorconfig': latin1, 'src/.editorconfig': '[*]\ncharset = unset' }, GUESSED],
    [
      'a nearer file that is silent',
      { '.editorconfig': latin1, 'src/.editorconfig': '[*]\nroot = true' },
      EDITOR,
    ],
    ['a wide encoding for narrow text', { '.editorconfig': '[*]\ncharset = utf-16le' }, GUESSED],
    ['settings that are no files', { '.editorconfig/a': '', '.gitattributes': { link: '../x' } }, GUESSED],
  ])('%s', async (_, files, expected) => {
    const content = encode('o café\ndo bairro.\n', 'latin1');
    expect(await verdict({ ...files, 'src/é a.txt': content }, 'src/é a.txt')).toEqual(expected);
  });

  const cp850 = { '.gitattributes': attribute('*', 'cp850') };

  test.each([
    ['the file itself', join('# coding: cp860\n', LEGACY), {}, ['cp860', 'a']],
    ['valid UTF-8', 'café', {}, ['utf-8', undefined]],
    ['fallbackEncoding', LEGACY, { fallbackEncoding: 'cp866' }, ['cp866', undefined]],
  ])('gives way to %s', async (_, a, options, expected) => {
    expect(await verdict({ ...cp850, a }, 'a', options)).toEqual(expected);
  });

  test('follows where a file lies, not the link to it', async () => {
    const files = { 'dos/.gitattributes': attribute('*', 'cp850'), 'dos/a': LEGACY, b: { link: 'dos/a' } };
    expect(await verdict(files, 'b')).toEqual(['cp850', 'dos/.gitattributes']);
  });

  test.each([
    ['cp850', noise(500).map((byte) => byte || 1)],
    ['utf-16le', hex('89504e470d0a1a0a0000000d494844520000')],
    ['utf-16le', hex('0100 0200 0400 1000'.repeat(300))],
  ])('%s opens no binary', async (encoding, a) => {
    expect((await read({ '.gitattributes': attribute('*', encoding), a }, 'a')).reason).toBe('binary');
  });

  test('the manifest is read by them too', async () => {
    const files = { ...cp850, 'prometeu.json': encode('{ "name": "Três" }', 'cp850') };
    expect(await (await openSession(memorySource(files))).getProject()).toMatchObject({
      name: 'Três',
      warnings: [expect.stringContaining('cp850 is what .gitattributes declares')],
    });
  });
});

describe('search reads what the document shows', () => {
  const JAPANESE = hex('1b2442 3d69 347c 323d 1b2842 0a');

  test.each([
    ['armscii8', 'զալ.', hex('bdb3c9a9')],
    ['viscii', 'Việt Nam'],
    ['macgreek', 'παίκτης'],
    ['cp1125', 'ґудзик'],
    ['UTF-16LE', '遊戯'],
    ['UTF-16BE', 'ᚠᚢ ♞ 龘'],
    ['ISO-2022-JP', '初期化', JAPANESE],
  ])('%s', async (encoding, text, a = iconv.encode(text, encoding, { addBOM: false })) => {
    const vfs = await openSession(memorySource({ '.gitattributes': attribute('a', encoding), a }));
    const { document } = await vfs.readDocument('a');
    expect([document.text.trim(), document.encodingDeclaredIn]).toEqual([text, '.gitattributes']);
    expect((await vfs.searchText(text)).matches).toMatchObject([{ path: 'a', line: 1, column: 1 }]);
  });

  test('ISO-2022-JP is valid UTF-8 unless something names it', async () => {
    expect(await verdict({ a: JAPANESE, '.editorconfig': '[*]\ncharset = latin1' }, 'a')).toEqual([
      'utf-8',
      undefined,
    ]);
    expect((await read({ a: JAPANESE }, 'a', { fallbackEncoding: 'iso-2022-jp' })).text).toBe('初期化\n');
  });
});

test.each([
  ['*.c', ['a.c', 'x/y/.c'], ['a.cc', 'a.c/b']],
  ['src/*.c', ['src/a.c'], ['x/src/a.c', 'src/x/a.c']],
  ['/a', ['a'], ['x/a']],
  ['src/**.c', ['src/a.c', 'src/x/a.c'], ['a.c']],
  ['a/**/b', ['a/b', 'a/x/y/b'], ['a/xb']],
  ['**/b', ['b', 'x/b'], ['xb']],
  ['?.c', ['a.c', '🎮.c'], ['.c', 'ab.c']],
  ['[a-c_].[!h]', ['b.c', '_.c'], ['d.c', 'a.h']],
  ['{a,b{c,},*.d}', ['a', 'bc', 'b', 'x.d'], ['c']],
  ['{a}', ['{a}'], ['a']],
  ['{a,[b', ['{a,[b'], ['a']],
  ['map{3..120}', ['map3', 'map60', 'map120'], ['map2', 'map121', 'map060']],
  ['\\*\\{', ['*{'], ['a{']],
  [`${'*a'.repeat(60)}b`, [], ['a'.repeat(250)]],
  ['{a,a}'.repeat(200), ['a'.repeat(200)], ['a'.repeat(201)]],
])('the section [%s]', (glob, matching, others) => {
  expect([...matching, ...others].filter((path) => matchesSection(glob, path))).toEqual(matching);
});

test('the files of one search share their declarations, and the next search reads them anew', async () => {
  const files = {
    '.gitattributes': attribute('dos/*', 'cp437'),
    'mac/.editorconfig': '[*]\ncharset = macintosh',
  };
  const encodings = { dos: 'cp437', mac: 'macintosh', windows: 'latin1' };
  for (const [folder, encoding] of Object.entries(encodings))
    for (let index = 0; index < 30; index++) files[`${folder}/${index}`] = encode('café\n', encoding);
  const { vfs, count } = await scannedSession(files);
  for (const searches of [1, 2]) {
    expect(
      (await vfs.searchText('café', { include: '*/[0-9]*', includeIgnored: true })).matches,
    ).toHaveLength(90);
    expect(['open .gitattributes', 'open mac/.editorconfig'].map(count)).toEqual([searches, searches]);
  }
});

describe.each([
  ['.gitattributes', attribute('a', 'cp437')],
  ['.editorconfig', '[a]\ncharset = cp437\n'],
])('%s that cannot be read', (path, rules) => {
  const encoding = 'cp437';

  async function expectNamed(vfs, code) {
    const failure = { path: 'a', code, message: expect.stringContaining(`"${path}"`) };
    await expect(vfs.readDocument('a')).rejects.toMatchObject(failure);
    const { unreadable } = await vfs.searchText('cafΘ', { include: 'a', includeIgnored: true });
    expect(unreadable).toEqual([failure]);
    expect((await vfs.readDocument('a', { encoding })).document.text).toBe('cafΘ\n');
  }

  test.each([
    ['stat', 'EIO', 'IO_ERROR'],
    ['open', 'EIO', 'IO_ERROR'],
  ])('is an error and not a guess for as long as %s gives %s', async (operation, fail, code) => {
    const { vfs, inject } = await scannedSession({ a: LEGACY, [path]: rules });
    inject({ operation, path, fail, times: 2 });
    await expectNamed(vfs, code);
    expect((await vfs.readDocument('a')).document).toMatchObject({ encoding, encodingDeclaredIn: path });
  });

  test.each([
    ['forbidden', rules, [{ operation: 'open', path, fail: 'EACCES' }]],
    ['too large', `${rules}#`.padEnd(4 * 2 ** 20 + 1), []],
  ])('leaves a guess that is marked as one when it is %s', async (_, content, faults) => {
    const { vfs } = await scannedSession({ a: LEGACY, [path]: content }, { rules: faults });
    expect((await vfs.readDocument('a')).document.encodingSource).toBe('guessed');
    const { results } = await vfs.readDocuments(['a', 'a']);
    const mirror = await createMirror(vfs, 'a');
    for (const { document } of [await vfs.openDocument('a'), ...results, { document: mirror.document('a') }])
      expect(document.encodingWarning).toContain(
        `"${path}" ${faults.length > 0 ? 'may not be read' : 'is over 4 MiB'}`,
      );
  });

  test("is named in a refusal and in the manifest's warnings", async () => {
    const files = {
      wide: encode('日本\u3000', 'utf-16le'),
      'prometeu.json': encode('{"name":"café"}', 'latin1'),
      [path]: rules,
    };
    const { vfs } = await scannedSession(files, { rules: [{ operation: 'open', path, fail: 'EACCES' }] });
    const named = expect.stringContaining(`"${path}" may not be read`);
    expect(await vfs.readDocument('wide')).toMatchObject({ status: 'unsupported', message: named });
    expect((await vfs.getProject()).warnings).toContainEqual(named);
  });
});

test.each(['.git/config', '.git/info/attributes', 'global'])('a forbidden %s is named', async (path) => {
  const files = {
    a: LEGACY,
    '.git/config': '[core]\nattributesFile = global\n',
    '.git/info/attributes': '',
    global: '',
  };
  const { vfs, inject } = await scannedSession(files);
  expect((await vfs.readDocument('a')).document).not.toHaveProperty('encodingWarning');
  inject({ operation: 'open', path, fail: 'EACCES' });
  expect((await vfs.readDocument('a')).document.encodingWarning).toContain(`"${path}" may not be read`);
});

test('a forbidden file is named only to the files that it could speak for', async () => {
  const { vfs, inject } = await scannedSession({
    '.editorconfig': '',
    legacy: LEGACY,
    plain: 'café',
    own: encode('# coding: cp860\ncafé\n', 'cp860'),
    'rooted/.editorconfig': 'root = true\n',
    'rooted/legacy': LEGACY,
  });
  inject({ operation: 'open', path: '.editorconfig', fail: 'EACCES' });
  const { results } = await vfs.readDocuments(['legacy', 'plain', 'own', 'rooted/legacy']);
  expect(results.map(({ document }) => 'encodingWarning' in document)).toEqual([true, false, false, false]);
});

test('a .git folder of another user leaves .gitattributes in force', async () => {
  const files = { a: LEGACY, '.gitattributes': attribute('a', 'cp437'), '.git/config': '' };
  const { vfs, inject } = await scannedSession(files);
  inject({ path: /^\.git\//, fail: 'EACCES' });
  expect((await vfs.readDocument('a')).document.encoding).toBe('cp437');
});
