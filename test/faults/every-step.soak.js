import { TROUBLES, testEveryStep } from './every-step.js';

testEveryStep(Object.keys(TROUBLES));
