-- Upper percentage points of Student's t
--
-- The rows are degrees of freedom; with infinitely many, t is normal. Each
-- value is exceeded with probability p.
--
-- Do not edit. This command makes it again:
-- spcfactors percentiles -p 0.05,0.025 --upper --statistic t --df '1(1)12' -f sql

CREATE TABLE percentiles (
    df INTEGER NOT NULL,
    p DOUBLE PRECISION NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (df, p)
);

INSERT INTO percentiles (
    df, p, value
) VALUES
    (1, 0.05, 6.3138),
    (1, 0.025, 12.7062),
    (2, 0.05, 2.9200),
    (2, 0.025, 4.3027),
    (3, 0.05, 2.3534),
    (3, 0.025, 3.1824),
    (4, 0.05, 2.1318),
    (4, 0.025, 2.7764),
    (5, 0.05, 2.0150),
    (5, 0.025, 2.5706),
    (6, 0.05, 1.9432),
    (6, 0.025, 2.4469),
    (7, 0.05, 1.8946),
    (7, 0.025, 2.3646),
    (8, 0.05, 1.8595),
    (8, 0.025, 2.3060),
    (9, 0.05, 1.8331),
    (9, 0.025, 2.2622),
    (10, 0.05, 1.8125),
    (10, 0.025, 2.2281),
    (11, 0.05, 1.7959),
    (11, 0.025, 2.2010),
    (12, 0.05, 1.7823),
    (12, 0.025, 2.1788);
