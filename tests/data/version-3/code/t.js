/*
 * Upper percentage points of Student's t
 *
 * The rows are degrees of freedom; with infinitely many, t is normal. Each
 * value is exceeded with probability p.
 *
 * Do not edit. This command makes it again:
 * spcfactors percentiles -p 0.05,0.025 --upper --statistic t --df '1(1)12' -f javascript
 */

/** value[df][p] */
export const value = Object.freeze({
  1: Object.freeze({
    0.05: 6.3138,
    0.025: 12.7062,
  }),
  2: Object.freeze({
    0.05: 2.9200,
    0.025: 4.3027,
  }),
  3: Object.freeze({
    0.05: 2.3534,
    0.025: 3.1824,
  }),
  4: Object.freeze({
    0.05: 2.1318,
    0.025: 2.7764,
  }),
  5: Object.freeze({
    0.05: 2.0150,
    0.025: 2.5706,
  }),
  6: Object.freeze({
    0.05: 1.9432,
    0.025: 2.4469,
  }),
  7: Object.freeze({
    0.05: 1.8946,
    0.025: 2.3646,
  }),
  8: Object.freeze({
    0.05: 1.8595,
    0.025: 2.3060,
  }),
  9: Object.freeze({
    0.05: 1.8331,
    0.025: 2.2622,
  }),
  10: Object.freeze({
    0.05: 1.8125,
    0.025: 2.2281,
  }),
  11: Object.freeze({
    0.05: 1.7959,
    0.025: 2.2010,
  }),
  12: Object.freeze({
    0.05: 1.7823,
    0.025: 2.1788,
  }),
});
