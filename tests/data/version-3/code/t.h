/*
 * Upper percentage points of Student's t
 *
 * The rows are degrees of freedom; with infinitely many, t is normal. Each
 * value is exceeded with probability p.
 *
 * Do not edit. This command makes it again:
 * spcfactors percentiles -p 0.05,0.025 --upper --statistic t --df '1(1)12' -f c
 */

#ifndef SPCFACTORS_PERCENTILES_8ADE6339_H
#define SPCFACTORS_PERCENTILES_8ADE6339_H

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

static inline int spcfactors_percentiles_8ade6339_row(double df, double p)
{
    static const double dfLevels[] = {
        1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
    };
    static const double pLevels[] = {
        0.025, 0.05
    };
    const int dfAt = spcfactors_find_number(dfLevels, 12, df);
    const int pAt = spcfactors_find_number(pLevels, 2, p);
    if (dfAt < 0 || pAt < 0) {
        return -1;
    }
    return dfAt * 2 + pAt;
}

/* NAN for a key that is not in the table. */
static inline double value(double df, double p)
{
    static const double values[] = {
        12.7062, // df = 1, p = 0.025
        6.3138, // df = 1, p = 0.05
        4.3027, // df = 2, p = 0.025
        2.9200, // df = 2, p = 0.05
        3.1824, // df = 3, p = 0.025
        2.3534, // df = 3, p = 0.05
        2.7764, // df = 4, p = 0.025
        2.1318, // df = 4, p = 0.05
        2.5706, // df = 5, p = 0.025
        2.0150, // df = 5, p = 0.05
        2.4469, // df = 6, p = 0.025
        1.9432, // df = 6, p = 0.05
        2.3646, // df = 7, p = 0.025
        1.8946, // df = 7, p = 0.05
        2.3060, // df = 8, p = 0.025
        1.8595, // df = 8, p = 0.05
        2.2622, // df = 9, p = 0.025
        1.8331, // df = 9, p = 0.05
        2.2281, // df = 10, p = 0.025
        1.8125, // df = 10, p = 0.05
        2.2010, // df = 11, p = 0.025
        1.7959, // df = 11, p = 0.05
        2.1788, // df = 12, p = 0.025
        1.7823, // df = 12, p = 0.05
    };
    const int row = spcfactors_percentiles_8ade6339_row(df, p);
    return row < 0 ? (double)NAN : values[row];
}

#endif
