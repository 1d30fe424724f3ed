import { test } from 'vitest';
import { needs } from '../support/abilities.js';
import { randomSettings, randomTimeout } from '../support/random.js';
import { compareAtRandom } from './like-git.js';

test('attributes agree with git on many random trees and rules', randomTimeout, () => {
  needs('git');
  return compareAtRandom(randomSettings(80));
});
