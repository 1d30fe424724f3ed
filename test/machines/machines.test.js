import { testModels } from './models.js';

testModels(60);
