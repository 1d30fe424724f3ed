// The build puts each of these packages into one file of its own, and points the calls below at those files.
// They are literal calls of require, so that a host's bundler follows them.
exports.fastGlob = () => require('fast-glob');
exports.iconv = () => require('iconv-lite');
exports.jschardet = () => require('jschardet');
exports.regexpp = () => require('@eslint-community/regexpp');
