// The same tests, with more random cases.
import './saved-forms.test.js';
