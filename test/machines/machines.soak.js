import { testModels } from './models.js';

testModels(Infinity);
