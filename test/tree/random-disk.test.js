import { testRandomDisks } from './random-disk.js';
import { testRandomRenames } from './random-renames.js';

testRandomDisks(6);
testRandomRenames(5);
