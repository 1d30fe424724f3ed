import { testRandomUpdates } from './random.js';

testRandomUpdates(5);
