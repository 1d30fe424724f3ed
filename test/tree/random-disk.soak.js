import { testRandomDisks } from './random-disk.js';
import { testRandomRenames } from './random-renames.js';

testRandomDisks(300);
testRandomRenames(200);
