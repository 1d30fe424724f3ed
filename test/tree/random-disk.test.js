import { testRandomDisks } from './random-disk.js';
import { testRandomRenames } from './random-renames.js';

testRandomDisks(15);
testRandomRenames(10);
