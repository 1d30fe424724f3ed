// When a regular expression is given up, and what its author is told. Search and the page's find must agree on both.

/** How far a pattern may fall behind a pace of a million characters a second. */
export const SPARE_MS = 3000;
export const MS_PER_UNIT = 0.001;

export const ADVICE = 'Avoid a repetition inside another, such as (a+)+, and a leading .*';
