// How the benchmark takes its figures.
import { setImmediate as nextTurn } from 'node:timers/promises';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/**
 * Runs every contender once a round, in rotating order, so that a slow moment of the machine hits them alike.
 * Round 0 warms up. A contender is `{ before?, run, after? }`, and only `run` is timed.
 */
export async function race(rounds, contenders) {
  const names = Object.keys(contenders);
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  const results = {};
  for (let round = 0; round <= rounds; round++) {
    for (const turn of names.keys()) {
      const name = names[(turn + round) % names.length];
      const { before, run, after } = contenders[name];
      await before?.();
      await nextTurn();
      const { ms, result } = await timed(run);
      if (round > 0) runs[name].push(ms);
      results[name] = after ? await after(result) : result;
    }
  }
  return Object.fromEntries(names.map((name) => [name, { ms: median(runs[name]), result: results[name] }]));
}

/** Not for use before a timing: a forced collection also throws away optimised code. */
async function settle() {
  for (let pass = 0; pass < 2; pass++) {
    globalThis.gc();
    await nextTurn();
  }
}

export async function heapUsed() {
  await settle();
  const { heapUsed: heap, external } = process.memoryUsage();
  return heap + external;
}

/** The longest time for which a 1 ms timer could not run during `work`. */
export async function longestStall(work) {
  await nextTurn();
  let last = performance.now();
  let longest = 0;
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}

export const figure = (value) =>
  value.toLocaleString(
    'en',
    value < 100 ? { maximumSignificantDigits: value < 10 ? 2 : 3 } : { maximumFractionDigits: 0 },
  );

export function printTable(headings, rows) {
  const table = [headings, headings.map(() => '---'), ...rows];
  const widths = headings.map((_, column) => Math.max(...table.map((row) => String(row[column]).length)));
  for (const row of table)
    console.log(`| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`);
  console.log();
}
