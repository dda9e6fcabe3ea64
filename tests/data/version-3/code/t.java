/*
 * Upper percentage points of Student's t
 *
 * The rows are degrees of freedom; with infinitely many, t is normal. Each
 * value is exceeded with probability p.
 *
 * Do not edit. This command makes it again:
 * spcfactors percentiles -p 0.05,0.025 --upper --statistic t --df '1(1)12' -f java
 */

import java.util.Arrays;

final class Percentiles {
    private Percentiles() {}

    /** value, or Double.NaN for a key that is not in the table. */
    public static double value(double df, double p) {
        int row = rowOf(df, p);
        return row < 0 ? Double.NaN : Values1.ALL[row];
    }

    private static int rowOf(double df, double p) {
        int dfAt = Arrays.binarySearch(Levels1.ALL, df + 0.0);
        int pAt = Arrays.binarySearch(Levels2.ALL, p + 0.0);
        if (dfAt < 0 || pAt < 0) {
            return -1;
        }
        return dfAt * 2 + pAt;
    }

    private static final class Values1 {
        static final double[] ALL = {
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
    }

    private static final class Levels1 {
        static final double[] ALL = {
            1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
        };
    }

    private static final class Levels2 {
        static final double[] ALL = {
            0.025, 0.05
        };
    }
}
