// Judges a reply that was given while the source failed, by the reply of a calm session. It knows no method.
import { expect } from 'vitest';
import { nameOf, parentOf } from '../../src/api/entries.ts';
import { relativeTo } from '../../src/paths.ts';

/** These count a session's own history. */
const UNCOMPARED = ['revision', 'previousRevision'];

/** Without a manifest there is no frontend and no source root, and it is `getProject` that says why. */
const FROM_MANIFEST = /^\S+ (?:sourceRoots|extensions):|^src (?:role|changed):/;

const admitsFailure = ({ code, error, state, status, message }) =>
  [code, error].includes('IO_ERROR') ||
  state === 'unreadable' ||
  (status === 'invalid' && /EIO/.test(message));

/** Every value in a reply, with the path that it is about. A total is about none. */
function factsOf(value, key = '', about = undefined) {
  if (Array.isArray(value))
    return value.flatMap((item) => factsOf(item, key, typeof item === 'string' ? item : about));
  if (typeof value !== 'object' || value === null)
    return [{ path: about, text: `${about} ${key}: ${value}` }];
  const path = key === 'manifest' ? 'prometeu.json' : (value.path ?? about);
  return [
    ...(admitsFailure(value) ? [{ path, isAdmission: true }] : []),
    ...Object.entries(value).flatMap(([name, field]) =>
      UNCOMPARED.includes(name) ? [] : factsOf(field, name, path),
    ),
  ];
}

const without = (facts, others) => facts.filter(({ text }) => !others.some((other) => other.text === text));

/** A file of ignore rules bears on its whole folder. */
const reachOf = (path) => (nameOf(path).toLowerCase() === '.gitignore' ? parentOf(path) : path);

/** The result is an `IO_ERROR`, or it differs from `usual` only where it says that something could not be read. */
export function expectHonest(result, usual, step) {
  const context = JSON.stringify(step);
  if (result instanceof Error)
    return expect(result, context).toMatchObject({ name: 'VfsError', code: 'IO_ERROR' });
  const [facts, usualFacts] = [factsOf(result), factsOf(usual)];
  const admitted = facts.filter(({ isAdmission }) => isAdmission).map(({ path }) => reachOf(path));
  const unexplained = [...without(facts, usualFacts), ...without(usualFacts, facts)].filter(
    ({ path, text }) =>
      text &&
      !(step.path === 'prometeu.json' && FROM_MANIFEST.test(text)) &&
      !admitted.some((reach) => path === undefined || relativeTo(reach, path) !== undefined),
  );
  expect(
    unexplained.map(({ text }) => text),
    context,
  ).toEqual([]);
}
