import { testModels } from './models.js';

testModels(100);
