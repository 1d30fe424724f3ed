import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FENCED, PAGES } from './manual.js';

const proseOf = (page) => fs.readFileSync(page, 'utf8').replaceAll(FENCED, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Links and images within the repository. */
const linksOf = (page) =>
  [...proseOf(page).matchAll(/(?:\]\(|<img src=")(?!https?:)([^)"#]*)#?([^)"]*)/g)].map(
    ([, target, anchor]) => ({
      file: target ? path.posix.join(path.posix.dirname(page), target) : page,
      anchor,
    }),
  );

const works = ({ file, anchor }) => fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));

test.each([...PAGES, 'CONTRIBUTING.md'])('every link of %s leads to a file or a heading', (page) => {
  expect(linksOf(page).filter((link) => !works(link))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(['README.md', ...linked]).toEqual(expect.arrayContaining(PAGES));
});
