/** Settings for fast-check: the same cases on every run, unless VFS_SEED or VFS_RUNS asks for others or more. */
export function randomSettings(numRuns) {
  return { seed: wholeNumber('VFS_SEED') ?? 1, numRuns: wholeNumber('VFS_RUNS') ?? numRuns };
}

function wholeNumber(name) {
  const text = process.env[name];
  if (text && !/^-?\d+$/.test(text)) throw new Error(`${name} must be a whole number, but is "${text}"`);
  return text ? Number(text) : undefined;
}

/** A long run takes as long as it takes. */
export const randomTimeout = process.env.VFS_RUNS ? { timeout: 0 } : {};
