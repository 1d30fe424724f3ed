import { testFirstScan, testMethodsWithoutSteps } from './every-step.js';

testFirstScan();
testMethodsWithoutSteps();
