import { testEveryStep, testFirstScan, testMethodsWithoutSteps } from './every-step.js';

testEveryStep(['a failure']);
testFirstScan();
testMethodsWithoutSteps();
