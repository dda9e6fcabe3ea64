/*
 * Factors for constructing variables control charts
 *
 * For n observations, the range has mean d2 sigma and sd d3 sigma, and the
 * normal sd has mean c4 sigma. A lower limit of 0 means none. The limits are
 * at 3 sigma.
 *
 * Do not edit. This command makes it again:
 * spcfactors factors -n 2:12 -c A2,d2,D3,D4 -f java
 */

import java.util.Arrays;

final class Factors {
    private Factors() {}

    /** A2, or Double.NaN for a key that is not in the table. */
    public static double A2(double n) {
        int row = rowOf(n);
        return row < 0 ? Double.NaN : Values1.ALL[row];
    }

    /** d2, or Double.NaN for a key that is not in the table. */
    public static double d2(double n) {
        int row = rowOf(n);
        return row < 0 ? Double.NaN : Values2.ALL[row];
    }

    /** D3, or Double.NaN for a key that is not in the table. */
    public static double D3(double n) {
        int row = rowOf(n);
        return row < 0 ? Double.NaN : Values3.ALL[row];
    }

    /** D4, or Double.NaN for a key that is not in the table. */
    public static double D4(double n) {
        int row = rowOf(n);
        return row < 0 ? Double.NaN : Values4.ALL[row];
    }

    private static int rowOf(double n) {
        return Arrays.binarySearch(Levels1.ALL, n + 0.0);
    }

    private static final class Values1 {
        static final double[] ALL = {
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
    }

    private static final class Values2 {
        static final double[] ALL = {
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
    }

    private static final class Values3 {
        static final double[] ALL = {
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
    }

    private static final class Values4 {
        static final double[] ALL = {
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
    }

    private static final class Levels1 {
        static final double[] ALL = {
            2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
        };
    }
}
