import { testRandomDisks } from './random-disk.js';

testRandomDisks(15);
