import { testMirrors } from './mirror.js';

testMirrors(10);
