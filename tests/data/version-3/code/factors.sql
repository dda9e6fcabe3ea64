-- Factors for constructing variables control charts
--
-- For n observations, the range has mean d2 sigma and sd d3 sigma, and the
-- normal sd has mean c4 sigma. A lower limit of 0 means none. The limits are
-- at 3 sigma.
--
-- Do not edit. This command makes it again:
-- spcfactors factors -n 2:12 -c A2,d2,D3,D4 -f sql

CREATE TABLE factors (
    n INTEGER NOT NULL,
    A2 DOUBLE PRECISION NOT NULL,
    d2 DOUBLE PRECISION NOT NULL,
    D3 DOUBLE PRECISION NOT NULL,
    D4 DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (n)
);

INSERT INTO factors (
    n, A2, d2, D3, D4
) VALUES
    (2, 1.880, 1.128, 0, 3.267),
    (3, 1.023, 1.693, 0, 2.575),
    (4, 0.729, 2.059, 0, 2.282),
    (5, 0.577, 2.326, 0, 2.114),
    (6, 0.483, 2.534, 0, 2.004),
    (7, 0.419, 2.704, 0.076, 1.924),
    (8, 0.373, 2.847, 0.136, 1.864),
    (9, 0.337, 2.970, 0.184, 1.816),
    (10, 0.308, 3.078, 0.223, 1.777),
    (11, 0.285, 3.173, 0.256, 1.744),
    (12, 0.266, 3.258, 0.283, 1.717);
