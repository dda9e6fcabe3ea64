# Every table is one spcfactors command. The Makefile writes it as .csv, .md and .tex, lists it in
# README.md with its source, and puts it in the handbook under the part that names it here.

CHARTS := classic factors-100 others-100 charts-xbar-r charts-xbar-s charts-imr \
	legacy d2star median moments probability-limits gauge-k gauge-k-older short-run moving
RANGE := range-cdf harter cadwell-1 cadwell-2 cadwell-errors studentized-range \
	burr-1 burr-1-summary burr-2 burr-2-summary
OC := king-1-2 king-3-4 king-5-6 king-7-8 king-complete oc-limits oc-shift oc-r oc-s power
DESIGN := oc-subgroups oc-estimated oc-guarded
INDIVIDUALS := individuals individuals-guarded moving-range-test
SKEWED := from-zero-half-normal from-zero-rayleigh from-zero-exponential from-zero-lognormal \
	skewed-half-normal skewed-rayleigh skewed-exponential skewed-lognormal skewed-mean skewed-shift skewed-ratio
COUNTS := oc-p oc-np oc-c oc-u
RUNS := runs-rules nelson cusum cusum-head-start cusum-h ewma-designs
ESTIMATION := order-stats jkb-13-3 jkb-13-4 jkb-13-5 jkb-13-6 jkb-13-7 jkb-13-8 \
	mead mean-deviation extreme-deviate sample-median maximum tolerance-two-sided tolerance-one-sided \
	interval-sigma interval-sigma-range interval-mean interval-mean-range interval-mean-deviation interval-next interval-cv
CAPABILITY := interval-cp interval-cpk cpk-subgroups cpk-moving-range sigma-subgroups c4-pooled \
	ppm sigma-level cpk-ppm
SIZES := size-cpk size-subgroup size-test size-distribution-free
PLANS := plan-curves plan-lot plan-rates plan-designs proportion size-failures failures-allowed
TESTS := grubbs grubbs-one-sided dixon dixon-r10 cochran f-max range-ratio mean-deviation-ratio \
	mandel-h mandel-k anom t2-phase1 t2-phase2
GENERAL := normal-cdf normal-from-zero normal-errors jkb-13-1 jkb-13-2 t-critical chi2 f
PARTS := CHARTS RANGE OC DESIGN INDIVIDUALS SKEWED COUNTS RUNS ESTIMATION CAPABILITY SIZES PLANS TESTS GENERAL
TABLES := $(foreach part,$(PARTS),$($(part)))
CSV_ONLY := factors-20-decimals

part.CHARTS = Control chart factors
part.RANGE = The distribution of the range
part.OC = Operating characteristics and power
part.DESIGN = Limits from a few subgroups
part.INDIVIDUALS = The individuals chart
part.SKEWED = Skewed measurements
part.COUNTS = Charts for counts
part.RUNS = Run lengths and designs
part.ESTIMATION = Estimates and intervals
part.CAPABILITY = Capability
part.SIZES = Sample sizes
part.PLANS = Pass or fail
part.TESTS = Critical values
part.GENERAL = The normal, t, chi-squared and F distributions

# The handbook has a table's handbook.NAME command if there is one. A figure is drawn by its figure.NAME command, or else by its table's.
figures.OC = king-complete oc-shift oc-r oc-s power
figures.DESIGN = oc-subgroups oc-guarded
figures.INDIVIDUALS = individuals individuals-guarded moving-range-test
figures.CAPABILITY = cpk-moving-range ppm
figures.SIZES = size-cpk size-subgroup
figures.PLANS = plan-curves
figures.SKEWED = skewness
figures.COUNTS = oc-p oc-c
figures.RUNS = runs-rules nelson cusum ewma-designs
caption.king-complete = The X-bar chart, with limits from its own data
caption.oc-shift = The X-bar chart, with known limits
caption.oc-r = The chart for ranges
caption.oc-s = The chart for standard deviations
caption.power = Power of the z test and the t test
caption.runs-rules = Run lengths with runs rules
caption.nelson = Run lengths with trend and alternation tests
caption.oc-subgroups = Run lengths in control, by the number of subgroups
caption.oc-guarded = Limits that guard a run length of 370
caption.individuals = Run lengths in control, by the number of observations
caption.individuals-guarded = Limits for individuals that guarantee a run length of 370
caption.moving-range-test = Run lengths with the moving-range test
caption.cpk-moving-range = Limits for a Cpk from moving ranges
caption.ppm = Parts per million beyond a limit
caption.size-cpk = The parts that show a Cpk
caption.size-subgroup = The subgroup size that sees a shift
caption.plan-curves = Operating characteristics of sampling plans
caption.skewness = False alarms of the usual limits, against the skewness of gamma data
caption.oc-p = The p chart
caption.oc-c = The c chart
caption.cusum = Run lengths of the CUSUM
caption.ewma-designs = Run lengths of the EWMA

table.classic = factors --width 160
source.classic = The factor notes' table
table.factors-100 = factors -n 2:100 --caption "Control chart factors to n = 100"
handbook.classic = factors
handbook.factors-100 = factors -n 26:100 --caption "Control chart factors for n from 26 to 100"
source.factors-100 = The same, extended
table.others-100 = factors -n 2:100 -c legacy,individuals,median,gauge-k,moving --caption "The other factors to n = 100"
handbook.others-100 = factors -n 26:100 -c individuals,median,moving --caption "Factors for individuals and medians, for n from 26 to 100"
source.others-100 = The tables below, extended
table.factors-20-decimals = factors -n 2:100 -d 20
source.factors-20-decimals = The control chart factors, for software
table.charts-xbar-r = factors -c xbar-r
source.charts-xbar-r = The classic table's columns for one pair of charts
table.charts-xbar-s = factors -c xbar-s
source.charts-xbar-s = The same
table.charts-imr = factors -c imr
source.charts-imr = The same, for individuals
table.legacy = factors -c legacy,individuals --caption "Factors for the standard deviation with divisor n, and for individuals"
source.legacy = Older control-chart tables
table.d2star = factors -n 2:15 -m 1:15 -c d2star --caption "The gauge-study factor d2*"
source.d2star = Gauge studies
table.median = factors -c median --caption "Factors for charts of medians and median ranges"
source.median = Median charts
table.moments = factors -c moments,false-alarm -d 6 --caption "Moments of the range, and false alarms of 3-sigma limits"
source.moments = JKB 8.2
table.probability-limits = factors --alpha 0.002 --caption "Factors for probability limits, with 0.001 beyond each"
source.probability-limits = The classic table, with exact tail probabilities
table.gauge-k = factors -n 2:10 -c gauge-k --caption "The gauge-study factors K1, K2 and K3"
source.gauge-k = Gauge studies
table.gauge-k-older = factors -n 2:10 --study-variation 5.15 --caption "K1, K2 and K3 for a study variation of 5.15 sigma"
source.gauge-k-older = Older gauge forms
table.short-run = factors -n 2:6,8,10 -m 1:3,5,10,25 -c short-run --caption "Exact factors for short runs"
source.short-run = The limits that Hillier approximated
table.moving = factors -c moving --caption "Factors for successive differences and median moving ranges"
source.moving = Charts for individuals

table.range-cdf = range-cdf -n "2(1)20" -w "0(0.05)7.25"
source.range-cdf = Pearson and Hartley's grid (JKB 8.2)
table.harter = percentiles -n "2(1)20(2)40(10)100" -d 6 \
	-p 0.0001,0.0005,0.001,0.005,0.01,0.025,0.05,0.1:0.9:0.1,0.95,0.975,0.99,0.995,0.999,0.9995,0.9999
source.harter = Harter's grid (JKB 8.2)
table.cadwell-1 = percentiles -n 20:100:20 -p 0.05,0.10,0.25,0.50,0.75,0.90,0.95,0.99,0.995,0.999 --correction -d 1
source.cadwell-1 = Cadwell's Table I
table.cadwell-2 = percentiles -n 20:100:20 --mean -d 2 \
	-p 0.001,0.005,0.010,0.050,0.100,0.250,0.500,0.750,0.900,0.950,0.990,0.995,0.999 --width 160 \
	--caption "Percentage points and mean of the range in large samples"
source.cadwell-2 = Cadwell's Table II
table.cadwell-errors = range-cdf -n 20,60,100 --largest-error -d 5
source.cadwell-errors = Cadwell's section 3
table.studentized-range = percentiles -n 2:6 --df 5,10,20,60,inf -p 0.9,0.95,0.99
source.studentized-range = The studentized range

table.burr-1 = discrete-range --population tables/printed/burr-population-1.csv -n 5 \
	--caption "The range from a nearly normal discrete population"
source.burr-1 = Burr's first example
table.burr-1-summary = discrete-range --population tables/printed/burr-population-1.csv -n 2:10 --summary -d 3 \
	--caption "Moments and factors for the nearly normal population"
source.burr-1-summary = Burr's first example
table.burr-2 = discrete-range --population tables/printed/burr-population-2.csv -n 5 \
	--caption "The range from a skewed discrete population"
source.burr-2 = Burr's second example
table.burr-2-summary = discrete-range --population tables/printed/burr-population-2.csv -n 2:10 --summary -d 3 \
	--caption "Moments and factors for the skewed population"
source.burr-2-summary = Burr's second example

table.king-1-2 = oc -m 2 -n 2,5,10 --theta 0:3:0.5 -d 2 --caption "Operating characteristic for two subgroups"
source.king-1-2 = King's Tables I and II
table.king-3-4 = oc -m 3 -n 2,5,10 --theta 0:3:0.5 -d 2 --caption "Operating characteristic for three subgroups"
source.king-3-4 = King's Tables III and IV
table.king-5-6 = oc -m 4 -n 2,5,10 --theta 0:3:0.5 -d 2 --caption "Operating characteristic for four subgroups"
source.king-5-6 = King's Tables V and VI
table.king-7-8 = oc -m 5:25:5 -n 5,10 --theta "0(0.25)1.50(0.50)3" --bounds -d 2 \
	--caption "Operating characteristic with lower and upper bounds"
source.king-7-8 = King's Tables VII and VIII
table.king-complete = oc -m 2:25 -n 2,5,10 --theta 0:3:0.25
source.king-complete = King's tables, with their gaps filled
figure.king-complete = oc -m 2,5,10,25 -n 2,5,10 --theta 0:3:0.05
table.oc-limits = oc -m 5:30:5,40,50,100 -n 2:6,10 --alpha 0.05 \
	--caption "Limits that give the whole chart a false-alarm probability of 0.05"
source.oc-limits = King's operating characteristic, solved for the limits
table.oc-shift = oc --shift 0:3:0.1 -n 1,2,3,5,10
source.oc-shift = The textbook curves
table.oc-r = oc --chart r --ratio 1:4:0.1 -n 2,3,5,10,15
source.oc-r = The textbook curves
table.oc-s = oc --chart s --ratio 1:4:0.1 -n 2,3,5,10,15
source.oc-s = The textbook curves
table.power = power -n 5 --shift -1.5:1.5:0.1
source.power = The factor notes' Figure 1

table.oc-subgroups = oc -m 10:30:5,40,50,75,100,200,500 -n 5 --shift 0 --spread \
	--caption "Run lengths in control, by the number of subgroups behind the limits"
source.oc-subgroups = How many subgroups the limits need
figure.oc-subgroups = oc -m 10:30:5,40,50,75,100,200,500 -n 5 --shift 0 --spread
table.oc-estimated = oc -m 10,25,100 -n 3,5,10 --shift 0:1:0.25,1.5,2
source.oc-estimated = The sequel to King's tables
table.oc-guarded = oc -m 10:30:5,40,50,75,100,200,500 -n 2:5,10 --arl0 370 --confidence 0.9
source.oc-guarded = The same, solved for the limits
table.individuals = oc --chart i -m 10,12,15:30:5,40,50,75,100,200,500
source.individuals = How many observations the limits of an XmR chart need
table.individuals-guarded = oc --chart i -m 10,12,15:30:5,40,50,75,100,200,500 --arl0 370 --confidence 0.5,0.9,0.95
source.individuals-guarded = The multiplier to use in place of 2.66
table.moving-range-test = runs-rules --rules none,mr,7run+7trend,7run+7trend+mr,western-electric+mr,nelson+mr \
	--caption "Average run lengths of the individuals chart with its moving ranges"
source.moving-range-test = What the moving-range chart costs in false alarms
figure.moving-range-test = runs-rules --rules none,mr,7run+7trend,7run+7trend+mr --shift 0:3:0.1
table.from-zero-half-normal = factors -n 2:10 -c skewed --parent half-normal --caption "Limits for half-normal measurements, such as flatness"
source.from-zero-half-normal = Multiples of the mean, for measurements that start at zero
table.from-zero-rayleigh = factors -n 2:10 -c skewed --parent rayleigh --caption "Limits for Rayleigh measurements, such as runout"
source.from-zero-rayleigh = Multiples of the mean, for measurements that start at zero
table.from-zero-exponential = factors -n 2:10 -c skewed --parent exponential --caption "Limits for exponential measurements, such as waits"
source.from-zero-exponential = Multiples of the mean, for measurements that start at zero
table.from-zero-lognormal = factors -n 2:10 -c skewed --parent lognormal:0.5 --caption "Limits for lognormal measurements, such as impurities"
source.from-zero-lognormal = Multiples of the mean, for measurements that start at zero
table.skewed-half-normal = factors -n 2:10 -c usual-limits,asymmetric --parent half-normal --caption "False alarms of the usual limits for half-normal measurements"
source.skewed-half-normal = Burr's question, answered exactly
table.skewed-rayleigh = factors -n 2:10 -c usual-limits,asymmetric --parent rayleigh --caption "False alarms of the usual limits for Rayleigh measurements"
source.skewed-rayleigh = The same
table.skewed-exponential = factors -n 2:10 -c usual-limits,asymmetric --parent exponential --caption "False alarms of the usual limits for exponential measurements"
source.skewed-exponential = The same
table.skewed-lognormal = factors -n 2:10 -c usual-limits,asymmetric --parent lognormal:0.5 --caption "False alarms of the usual limits for lognormal measurements"
source.skewed-lognormal = The same
table.skewed-mean = percentiles --statistic mean --parent lognormal:0.5 -n 1:10,15:25:5
source.skewed-mean = The points behind those limits
table.skewed-shift = oc --parent lognormal:0.5 -n 1,5,10 --shift -2:2:0.25 --alpha 0.0027
source.skewed-shift = How soon they see a shift
table.skewed-ratio = oc --parent lognormal:0.5 -n 2,5,10 --ratio 1:4:0.25 --alpha 0.0027
source.skewed-ratio = And a growth of sigma
# tables/programs/skewness.py runs this one at each shape.
figure.skewness = factors -n 2,5 -c usual-limits --parent gamma:SHAPE
table.oc-p = oc --chart p -n 50,200 --rate 0.02,0.1 --ratio 0.5,1,1.5,2,3
source.oc-p = The binomial, exactly
figure.oc-p = oc --chart p -n 50,100,200,500 --rate 0.1 --ratio 0.05:3:0.05
table.oc-np = oc --chart np -n 50,200 --rate 0.02,0.1 --ratio 0.5,1,1.5,2,3 --alpha 0.0027
source.oc-np = The same, with probability limits
table.oc-c = oc --chart c --rate 1,4,9,16,25 --ratio 0.5,1,1.5,2
source.oc-c = The Poisson, exactly
figure.oc-c = oc --chart c --rate 4,9,16,25 --ratio 0.05:3:0.05
table.oc-u = oc --chart u -n 5,20 --rate 0.5,2 --ratio 0.5,1,1.5,2,3
source.oc-u = The same, for each unit

table.nelson = runs-rules --rules none,6trend,14alternating,7run+7trend,western-electric,nelson \
	--caption "Average run lengths with trend and alternation tests, and with Nelson's eight"
source.nelson = Nelson (1984)
figure.nelson = runs-rules --rules none,6trend,7run+7trend,nelson --shift 0:3:0.1
table.runs-rules = runs-rules --shift 0:3:0.2 \
	--rules none,2of3,4of5,8run,2of2@2,5of5@1,2of3+4of5,2of3+8run,4of5+8run,western-electric,2of2@2+5of5@1
source.runs-rules = The layout of Champ and Woodall (1987)
figure.runs-rules = runs-rules --shift 0:3:0.05
table.cusum = cusum -k 0.5 -H 4,5
source.cusum = The textbook table
figure.cusum = cusum -k 0.5 -H 3,4,5,6 --shift 0:3:0.05
table.cusum-head-start = cusum -k 0.5 -H 4,5 --head-start 0.5 --caption "Average run lengths of the CUSUM with a 50% head start"
source.cusum-head-start = The same, with a fast initial response
table.cusum-h = cusum -k 0.1,0.25:1.5:0.25 --arl0 100,200,250,370,500,750,1000
source.cusum-h = The usual k and run lengths in control
table.ewma-designs = ewma --lambda 0.03,0.05,0.1,0.2,0.25,0.3,0.4,0.5,0.75,1 --arl0 370,500 \
	--shift 0:1:0.25,1.5:3:0.5,4,5
source.ewma-designs = The designs of Lucas and Saccucci (1990) for 500, and those for 370
figure.ewma-designs = ewma --lambda 0.05,0.1,0.2,0.5,1 --arl0 500 --shift 0:3:0.05

table.order-stats = order-stats -n 2:10
source.order-stats = JKB 4
table.jkb-13-3 = estimators -n 5,10,15 --estimator median,trimmed:2,trimmed:3,trimmed:4,trimmed:6,winsorized:2 \
	--caption "Efficiency of trimmed means"
source.jkb-13-3 = JKB Table 13.3
table.jkb-13-4 = factors -n 2:10 -c 1/c2,1/c4 -d 5 --caption "Multipliers that make the standard deviation unbiased"
source.jkb-13-4 = JKB Table 13.4
table.jkb-13-5 = factors -n "2(1)10(2)20" -c chi-fit --caption "Chi-squared fits to the range and the mean deviation"
source.jkb-13-5 = JKB Table 13.5
table.jkb-13-6 = estimators -n 4:20 --estimator thickened:2 --caption "The second thickened range"
source.jkb-13-6 = JKB Table 13.6
table.jkb-13-7 = estimators -n 2:10 --estimator mean-deviation,gini,blue,range,thickened:2 \
	--caption "Efficiency of estimators of sigma"
source.jkb-13-7 = JKB Table 13.7
table.jkb-13-8 = estimators -n 11:20 --estimator dixon --caption "The best sums of quasi-ranges"
source.jkb-13-8 = JKB Table 13.8
table.mean-deviation = percentiles --statistic mean-deviation -n 2:10
source.mean-deviation = Godwin and Hartley's statistic (JKB 8.2)
table.extreme-deviate = percentiles --statistic extreme-deviate
source.extreme-deviate = Grubbs' statistic, as King uses it
table.sample-median = percentiles --statistic median -p 0.9,0.95,0.975,0.99,0.995,0.99865,0.999
source.sample-median = JKB 8.1
table.maximum = percentiles --statistic maximum -n 2:10,15:30:5,50,100,250,1000
source.maximum = JKB 4
table.mead = estimators -n inf --estimator mead:2,mead:3,mead:4,mead:5,mead:6 -c efficiency \
	--caption "Large-sample efficiency of Mead's estimator"
source.mead = JKB (13.94)
table.tolerance-two-sided = tolerance --round up
source.tolerance-two-sided = JKB 8.3
table.tolerance-one-sided = tolerance --sides 1 --round up
source.tolerance-one-sided = JKB (13.107)
table.interval-sigma = intervals --of sigma --caption "Confidence limits for sigma, from the standard deviation"
source.interval-sigma = JKB (13.89)
table.interval-sigma-range = intervals --of sigma --estimator range -n 2:10,15,20 --caption "Confidence limits for sigma, from the range"
source.interval-sigma-range = JKB (13.89)
table.interval-mean = intervals --of mean
source.interval-mean = Student's t
table.interval-mean-range = intervals --of mean --estimator range -n 2:12,15,20 --caption "Confidence limits for the mean, from the range"
source.interval-mean-range = Lord's limits, JKB (13.77)
table.interval-mean-deviation = intervals --of mean --estimator mean-deviation -n 2:12,15,20 \
	--caption "Confidence limits for the mean, from the mean deviation"
source.interval-mean-deviation = Herrey's limits, JKB (13.77)
table.interval-next = intervals --of next
source.interval-next = Student's t
table.interval-cv = intervals --of cv -n 3:10,15:30:5,50,100
source.interval-cv = JKB (13.108)
table.interval-cpk = intervals --of cpk -n 10:30:5,40,50,75,100,150,200 --sides 1
source.interval-cpk = The noncentral t, inverted
table.interval-cp = intervals --of cp -n 10:30:5,40,50,75,100,150,200 --sides 1
source.interval-cp = The chi distribution
table.cpk-subgroups = intervals --of cpk -m 5:30:5,50,100 -n 2,3,5 --sides 1 --caption "Confidence limits for Cpk, from the mean range"
source.cpk-subgroups = The exact law of the mean range
table.cpk-moving-range = intervals --of cpk -m 10:30:5,40,50,75,100,150,200 -n 1 --sides 1 \
	--caption "Confidence limits for Cpk, from the mean moving range"
source.cpk-moving-range = The exact law of the mean moving range
table.sigma-subgroups = intervals --of sigma -m 5:30:5,50,100 -n 1,2,3,5 --caption "Confidence limits for sigma, from the mean range"
source.sigma-subgroups = The same two laws
table.c4-pooled = factors -c c4_pooled -n 2:10 -m 5:30:5,50,100 --caption "The factor that makes the pooled standard deviation unbiased"
source.c4-pooled = c4, at the pooled degrees of freedom
table.ppm = normal-cdf --function ppm --shift 0,1.5
source.ppm = The sigma levels of Six Sigma, with and without its shift
table.sigma-level = normal-cdf --ppm 0.001,0.01,0.1,1,3.4,10,100,233,1000,1350,6210,10000,66807,100000 --shift 0,1.5
source.sigma-level = The same, solved for the sigma level
table.cpk-ppm = normal-cdf --cpk 0.5:1.3:0.1,1.33,1.4:1.6:0.1,1.67,1.8,2 --sides 2
source.cpk-ppm = A centred process
table.size-cpk = intervals --of cpk --estimate 1.4:2:0.1,2.5 --at-least 1,1.25,1.33 --confidence 0.9,0.95
source.size-cpk = The limits for Cpk, solved for n
table.size-subgroup = oc --shift 0.25:2:0.25,2.5,3 --power 0.5,0.8,0.9,0.95,0.99
source.size-subgroup = The operating characteristic, solved for n
table.size-test = power --shift 0.1,0.25:2:0.25 --power 0.8,0.9,0.95,0.99
source.size-test = The power of the tests, solved for n
table.size-distribution-free = tolerance --method distribution-free --coverage 0.5,0.75,0.9,0.95,0.99,0.999
source.size-distribution-free = The coverage of the smallest and the largest observation

table.plan-curves = oc -n 20,50,125 --accept 0:3,5 --rate 0.001,0.0025,0.005,0.01,0.015,0.025,0.04,0.065,0.1,0.15,0.25
source.plan-curves = The binomial, exactly
figure.plan-curves = oc -n 50,125 --accept 0,2,5 --rate 0:0.2:0.002
table.plan-lot = oc -n 20,50,125 --accept 0:3,5 --rate 0.004,0.008,0.02,0.04,0.06,0.1,0.2 --lot 250 \
	--caption "Operating characteristic of sampling plans for a lot of 250"
source.plan-lot = The hypergeometric, exactly
table.plan-rates = oc -n 13,20,32,50,80,125,200,315 --accept 0:3,5 --p-accept 0.99,0.95,0.5,0.1,0.05
source.plan-rates = The same curves, solved for the rate
table.plan-designs = oc --aql 0.001,0.004,0.01,0.015,0.025 --rql 0.05,0.065,0.08,0.1,0.15
source.plan-designs = The smallest plan for an AQL and an RQL
table.proportion = intervals --of proportion -n 5:30:5,40,50,75,100,200,300,500,1000 --failures 0:3,5
source.proportion = Clopper and Pearson (1934)
table.size-failures = tolerance --method distribution-free --sides 1 --failures 0:10 --coverage 0.8,0.9,0.95,0.99,0.999
source.size-failures = The success run, and its sequel
table.failures-allowed = tolerance --method distribution-free --sides 1 -n 30,60,100,200,300,500,1000 --coverage 0.8,0.9,0.95,0.99
source.failures-allowed = The same, solved for the failures

table.grubbs = critical-values --test grubbs -n 3:25,30,40,50,100,200,500,1000
source.grubbs = Outlier tests
table.grubbs-one-sided = critical-values --test grubbs --sides 1 -n 3:25,30,40,50,100,200,500,1000 \
	--alpha 0.1,0.05,0.025,0.01,0.005,0.001 --caption "Critical values for Grubbs' test, on one side"
source.grubbs-one-sided = Outlier tests
table.dixon = critical-values --test dixon -n 3:25,30,40,50,100,200,500,1000 --alpha 0.2,0.1,0.05,0.04,0.02,0.01
source.dixon = Outlier tests
table.dixon-r10 = critical-values --test dixon:r10 --alpha 0.2,0.1,0.05,0.04,0.02,0.01
source.dixon-r10 = The Q test
table.cochran = critical-values --test cochran -m 2:20,25:40:5,50,100
source.cochran = Interlaboratory studies
table.f-max = critical-values --test f-max -d 2
source.f-max = Hartley's test (JKB 8.2)
table.range-ratio = critical-values --test range-ratio -d 2
source.range-ratio = Cadwell's sizes (JKB 8.2)
table.mean-deviation-ratio = critical-values --test mean-deviation-ratio -d 2
source.mean-deviation-ratio = Cadwell's sizes (JKB 8.2)
table.mandel-h = critical-values --test mandel-h
source.mandel-h = Interlaboratory studies
table.mandel-k = critical-values --test mandel-k
source.mandel-k = Interlaboratory studies
table.anom = critical-values --test anom
source.anom = The analysis of means
table.t2-phase1 = critical-values --test t2:phase1
source.t2-phase1 = Multivariate charts
table.t2-phase2 = critical-values --test t2:phase2
source.t2-phase2 = Multivariate charts

table.normal-errors = normal-cdf --largest-error
source.normal-errors = JKB 7
table.chi2 = percentiles --statistic chi2 -p 0.005,0.01,0.025,0.05,0.1,0.5,0.9,0.95,0.975,0.99,0.995
source.chi2 = The usual table
table.f = percentiles --statistic f --upper -d 2
source.f = The usual table
table.normal-from-zero = normal-cdf --function from-zero
source.normal-from-zero = The usual table
table.normal-cdf = normal-cdf
source.normal-cdf = The factor notes' normal table
table.jkb-13-1 = percentiles --statistic z -p 0.5,0.6,0.7,0.75,0.8,0.9,0.95,0.975,0.99,0.995,0.9975,0.999 -d 6 \
	--caption "Percentage points of the normal distribution"
source.jkb-13-1 = JKB Table 13.1
table.jkb-13-2 = percentiles --statistic z --parent normal,cosine -p 0.5,0.6,0.75,0.9,0.95,0.975,0.99 -d 3 \
	--caption "Percentage points of the normal and cosine distributions"
source.jkb-13-2 = JKB Table 13.2
table.t-critical = percentiles --statistic t --upper --df 1:30,inf -p 0.40,0.30,0.25,0.20,0.10,0.05,0.025,0.010,0.005,0.001 -d 3
source.t-critical = The factor notes' t table

# The transcriptions in printed/, each with the command that audits it.

PRINTED := factors t-critical cadwell-1 cadwell-2 king-exact king-bounds burr-range-1 burr-range-2 \
	jkb-13-1 jkb-13-2 jkb-13-3 jkb-13-4 jkb-13-5 jkb-mead jkb-mead-weights jkb-13-8

printed.factors = factors
title.factors = The factor notes: control chart factors
printed.t-critical = percentiles --statistic t --upper
title.t-critical = The factor notes: critical values of t
printed.cadwell-1 = percentiles --correction
title.cadwell-1 = Cadwell (1954), Table I
printed.cadwell-2 = percentiles
title.cadwell-2 = Cadwell (1954), Table II
printed.king-exact = oc
title.king-exact = King (1952), Tables I to VI
printed.king-bounds = oc
title.king-bounds = King (1952), Tables VII and VIII
printed.burr-range-1 = discrete-range --population tables/printed/burr-population-1.csv -n 5
title.burr-range-1 = Burr (1955), first population
printed.burr-range-2 = discrete-range --population tables/printed/burr-population-2.csv -n 5
title.burr-range-2 = Burr (1955), second population
printed.jkb-13-1 = percentiles --statistic z
title.jkb-13-1 = JKB Table 13.1
printed.jkb-13-2 = percentiles --statistic z
title.jkb-13-2 = JKB Table 13.2
printed.jkb-13-3 = estimators
title.jkb-13-3 = JKB Table 13.3
printed.jkb-13-4 = factors
title.jkb-13-4 = JKB Table 13.4
printed.jkb-13-5 = factors
title.jkb-13-5 = JKB Table 13.5
printed.jkb-mead = estimators
title.jkb-mead = JKB (13.94), Mead: efficiencies
printed.jkb-mead-weights = estimators
title.jkb-mead-weights = JKB (13.94), Mead: weights
printed.jkb-13-8 = estimators --estimator dixon
title.jkb-13-8 = JKB Table 13.8
