// First and later searches against ripgrep, and against fff where it is installed. Both of those ignore case too.
import { execFileSync } from 'node:child_process';
import { openProject } from 'prometeu-vfs';
import { FFF, backgroundCost, indexWithFff, untilIdle } from './background.mjs';
import { RARE_WORD, letFoldersAge } from './generate.mjs';
import { median, printTable, race, timed } from './measure.mjs';
import { HEADINGS, assertSame, isInstalled, linesOf, notInstalled, row } from './rows.mjs';

const WORDS = [RARE_WORD, 'kmem_cache_shrink', 'xa_destroy', 'hrtimer_forward_now', 'crc32_be'];
const PATTERN = String.raw`lockdep_assert_(not_)?held_\w+\(`;
const WITHOUT_LITERALS = [String.raw`[0-9]{3}[g-z]{9}[0-9]{3}`, String.raw`^\s{60,}\d$`];

/** Only the search is timed. It runs code that V8 has not optimised yet, as a user's first search does. */
const IN_NEW_PROCESS = `
  import { openProject } from 'prometeu-vfs';
  const [root, word] = process.argv.slice(1);
  const vfs = await openProject(root);
  await vfs.getTree();
  const start = performance.now();
  const { matches } = await vfs.searchText(word, { includeIgnored: true, limit: 100_000 });
  const ms = performance.now() - start;
  console.log(JSON.stringify({ ms, lines: matches.map(({ path, line }) => path + ':' + line) }));
  await vfs.close();`;

const places = (lines) => [...new Set(lines)];

async function ours(vfs, query, regex = false) {
  const { matches } = await vfs.searchText(query, { regex, includeIgnored: true, limit: 100_000 });
  return places(matches.map(({ path, line }) => `${path}:${line}`));
}

const ripgrep = (root, query, regex = false) =>
  linesOf('rg', ['-uuu', '-i', '-n', '--path-separator=/', regex ? '-e' : '-Fe', query, '.'], {
    cwd: root,
  }).map((line) => /^\.\/(.*?:\d+):/.exec(line)?.[1]);

const eachWord = (ask) => ({
  run: async () => {
    const found = [];
    for (const word of WORDS) found.push(...(await ask(word)));
    return found;
  },
});

async function firstSearchRow(root, rounds) {
  let vfs;
  const { first, peer } = await race(rounds, {
    first: {
      before: async () => (vfs = await openProject(root)).getTree(),
      run: () => ours(vfs, RARE_WORD),
      after: (found) => vfs.close().then(() => found),
    },
    peer: { run: () => ripgrep(root, RARE_WORD) },
  });
  assertSame(first.result, peer.result);
  return row('first search', first.ms, 'rg', peer.ms);
}

async function newProcessRow(root, rounds) {
  const [times, peerTimes] = [[], []];
  for (let round = 0; round < Math.max(rounds, WORDS.length); round++) {
    const word = WORDS[round % WORDS.length];
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', IN_NEW_PROCESS, root, word]);
    const { ms, lines } = JSON.parse(output);
    const peer = await timed(() => ripgrep(root, word));
    assertSame(places(lines), peer.result);
    times.push(ms);
    peerTimes.push(peer.ms);
  }
  return row('first search in a new process, each for another word', median(times), 'rg', median(peerTimes));
}

async function withoutLiteralRow(vfs, root, rounds, pattern) {
  const { search, peer } = await race(Math.ceil(rounds / 3), {
    search: { run: () => ours(vfs, pattern, true) },
    peer: { run: () => ripgrep(root, pattern, true) },
  });
  assertSame(search.result, peer.result);
  return row(`no literal part: ${pattern}`, search.ms, 'rg', peer.ms);
}

async function laterRows(root, rounds, name, search, check) {
  const { words, wordsPeer, regex, regexPeer } = await race(rounds, {
    words: eachWord(search),
    wordsPeer: eachWord((word) => ripgrep(root, word)),
    regex: { run: () => search(PATTERN, true) },
    regexPeer: { run: () => ripgrep(root, PATTERN, true) },
  });
  const note = check([...words.result, ...regex.result], [...wordsPeer.result, ...regexPeer.result]) ?? '';
  return [
    row(`${name}, each for another word${note}`, words.ms / WORDS.length, 'rg', wordsPeer.ms / WORDS.length),
    row(`${name}, a regular expression`, regex.ms, 'rg', regexPeer.ms),
  ];
}

async function fffRows(root, rounds, costs) {
  const fff = await import(FFF).catch(() => undefined);
  if (!fff) return [notInstalled('fff', FFF)];
  costs.push(["fff's index, with its list of files", ...backgroundCost('fff', root)]);
  const finder = await indexWithFff(fff, root);
  await untilIdle();
  const search = (query, regex) =>
    finder
      .grep(query, { mode: regex ? 'regex' : 'plain', pageSize: 100_000 })
      .value.items.map(({ relativePath, lineNumber }) => `${relativePath}:${lineNumber}`);
  // It leaves out ignored and large files, so its lines may differ.
  const compare = (found, all) =>
    found.length === all.length ? '' : ` (${found.length} of ${all.length} lines)`;
  const rows = WORDS.some((word) => search(word).length > 0)
    ? await laterRows(root, rounds, 'fff', search, compare)
    : [['fff finds none of the words, so it is not timed', ...HEADINGS.slice(1).map(() => '')]];
  finder.destroy();
  return rows;
}

export async function compareSearch(root, rounds) {
  if (!isInstalled('rg')) return printTable(HEADINGS, [notInstalled('searchText', 'rg')]);
  await letFoldersAge();
  const rows = [await firstSearchRow(root, rounds), await newProcessRow(root, rounds)];
  const costs = [['signatures, with the first search', ...backgroundCost('signatures', root)]];
  const vfs = await openProject(root);
  await ours(vfs, RARE_WORD);
  await untilIdle();
  rows.push(
    ...(await laterRows(root, rounds, 'later searches', (...query) => ours(vfs, ...query), assertSame)),
  );
  for (const pattern of WITHOUT_LITERALS) rows.push(await withoutLiteralRow(vfs, root, rounds, pattern));
  await vfs.close();
  rows.push(...(await fffRows(root, rounds, costs)));
  printTable(HEADINGS, rows);
  printTable(['built in the background', 'time', 'resident memory'], costs);
}
