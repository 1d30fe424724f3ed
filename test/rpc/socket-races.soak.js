import { test } from 'vitest';
import { needs } from '../support/abilities.js';
import { race } from './socket-races.js';

test.each([
  [2, 30],
  [5, 6],
])('exactly one of %i servers serves, in each of %i races', (servers, rounds) => {
  needs('POSIX signals');
  return race({ rounds, servers });
});
