/*
 * Factors for constructing variables control charts
 *
 * For n observations, the range has mean d2 sigma and sd d3 sigma, and the
 * normal sd has mean c4 sigma. A lower limit of 0 means none. The limits are
 * at 3 sigma.
 *
 * Do not edit. This command makes it again:
 * spcfactors factors -n 2:12 -c A2,d2,D3,D4 -f c
 */

#ifndef SPCFACTORS_FACTORS_02BE9BFE_H
#define SPCFACTORS_FACTORS_02BE9BFE_H

#include <math.h>

#ifndef SPCFACTORS_FIND_NUMBER
#define SPCFACTORS_FIND_NUMBER
static inline int spcfactors_find_number(const double *sorted, int count, double key)
{
    int low = 0, high = count;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (sorted[middle] < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < count && sorted[low] <= key ? low : -1;
}
#endif

static inline int spcfactors_factors_02be9bfe_row(double n)
{
    static const double nLevels[] = {
        2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
    };
    return spcfactors_find_number(nLevels, 11, n);
}

/* NAN for a key that is not in the table. */
static inline double A2(double n)
{
    static const double values[] = {
        1.880, // n = 2
        1.023, // n = 3
        0.729, // n = 4
        0.577, // n = 5
        0.483, // n = 6
        0.419, // n = 7
        0.373, // n = 8
        0.337, // n = 9
        0.308, // n = 10
        0.285, // n = 11
        0.266, // n = 12
    };
    const int row = spcfactors_factors_02be9bfe_row(n);
    return row < 0 ? (double)NAN : values[row];
}

/* NAN for a key that is not in the table. */
static inline double d2(double n)
{
    static const double values[] = {
        1.128, // n = 2
        1.693, // n = 3
        2.059, // n = 4
        2.326, // n = 5
        2.534, // n = 6
        2.704, // n = 7
        2.847, // n = 8
        2.970, // n = 9
        3.078, // n = 10
        3.173, // n = 11
        3.258, // n = 12
    };
    const int row = spcfactors_factors_02be9bfe_row(n);
    return row < 0 ? (double)NAN : values[row];
}

/* NAN for a key that is not in the table. */
static inline double D3(double n)
{
    static const double values[] = {
        0, // n = 2
        0, // n = 3
        0, // n = 4
        0, // n = 5
        0, // n = 6
        0.076, // n = 7
        0.136, // n = 8
        0.184, // n = 9
        0.223, // n = 10
        0.256, // n = 11
        0.283, // n = 12
    };
    const int row = spcfactors_factors_02be9bfe_row(n);
    return row < 0 ? (double)NAN : values[row];
}

/* NAN for a key that is not in the table. */
static inline double D4(double n)
{
    static const double values[] = {
        3.267, // n = 2
        2.575, // n = 3
        2.282, // n = 4
        2.114, // n = 5
        2.004, // n = 6
        1.924, // n = 7
        1.864, // n = 8
        1.816, // n = 9
        1.777, // n = 10
        1.744, // n = 11
        1.717, // n = 12
    };
    const int row = spcfactors_factors_02be9bfe_row(n);
    return row < 0 ? (double)NAN : values[row];
}

#endif
