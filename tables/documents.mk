# Every table of the source documents, laid out as it was printed. The Makefile writes each into documents/.
# document.NAME is its command. LaTeX and Markdown add words.NAME, and each format adds options.NAME.FORMAT,
# or else options.FORMAT.

DOCUMENTS := factors t cadwell-errors cadwell-1 cadwell-2 king-1 king-2 king-3 king-4 king-5 king-6 king-7 king-8 \
	burr-ranges burr-moments jkb-13-1 jkb-13-2 jkb-13-3 jkb-13-4 jkb-13-5 jkb-13-7 \
	jkb-mead-weights jkb-mead jkb-13-8

# The text width of an A4 page with margins of 25 mm.
options.tex = --width 160
options.md = --width 160

document.factors = factors
cited.factors = The factor notes, table of control chart factors
errata.factors = factors

T_LEVELS := 0.40 0.30 0.25 0.20 0.10 0.05 0.025 0.010 0.005 0.001
document.t = percentiles --statistic t --upper --df 1:30,inf -p 0.40,0.30,0.25,0.20,0.10,0.05,0.025,0.010,0.005,0.001 -d 3
words.t = --math --heading 'df=$$r$$' $(foreach p,$(T_LEVELS),--heading 'p:$(p)=$$t_{$(p)}(r)$$') \
	--note 'With $$r$$ degrees of freedom, $$t$$ exceeds $$t_p(r)$$ with probability $$p$$.'
cited.t = The factor notes, table of critical values of t
errata.t = t-critical

each_n = --math $(foreach n,$(1),--heading 'n:$(n)=$$n = $(n)$$')

document.cadwell-errors = range-cdf -n 20,60,100 --largest-error --transpose -d cadwell1=4 -d cadwell2=5
cited.cadwell-errors = Cadwell (1954), section 3
document.cadwell-1 = percentiles -n 20:100:20 -p 0.05,0.10,0.25,0.50,0.75,0.90,0.95,0.99,0.995,0.999 --correction -d 1
cited.cadwell-1 = Cadwell (1954), Table I
errata.cadwell-1 = cadwell-1
document.cadwell-2 = percentiles -n 20:100:20 --mean -d 2 \
	-p 0.001,0.005,0.010,0.050,0.100,0.250,0.500,0.750,0.900,0.950,0.990,0.995,0.999
words.cadwell-2 = --caption "Percentage points and mean of the range in large samples"
cited.cadwell-2 = Cadwell (1954), Table II
errata.cadwell-2 = cadwell-2

# One of King's exact tables: its number, its numeral, m, the sizes, the column and its symbol.
define king
document.king-$(1) = oc -m $(3) -n $(subst $() ,$(COMMA),$(4)) --theta 0:3:0.5 -c $(5) -d 2
words.king-$(1) = $$(call each_n,$(4)) --caption 'Values of $$$$$(6)$$$$ for $$$$m = $(3)$$$$ subgroups'
cited.king-$(1) = King (1952), Table $(2)
errata.king-$(1) = king-exact
endef
COMMA := ,
$(eval $(call king,1,I,2,2 5 10,beta0,\beta_0))
$(eval $(call king,2,II,2,2 5 10,beta,\beta))
$(eval $(call king,3,III,3,2 5 10,beta0,\beta_0))
$(eval $(call king,4,IV,3,5 10,beta,\beta))
$(eval $(call king,5,V,4,2 5 10,beta0,\beta_0))
$(eval $(call king,6,VI,4,5 10,beta,\beta))

bounds = oc -m 5:25:5 -n 5,10 --theta "0(0.25)1.50(0.50)3" --bounds -c $(1)_lower,$(1)_upper --across m,n -d 2
bounds_words = --math --heading $(1)_lower=Lower --heading $(1)_upper=Upper --caption 'Bounds on $$$(2)$$'
document.king-7 = $(call bounds,beta0)
words.king-7 = $(call bounds_words,beta0,\beta_0)
options.king-7.md = --width 90
cited.king-7 = King (1952), Table VII
errata.king-7 = king-bounds
document.king-8 = $(call bounds,beta)
words.king-8 = $(call bounds_words,beta,\beta)
options.king-8.md = --width 90
cited.king-8 = King (1952), Table VIII
errata.king-8 = king-bounds

BURR := discrete-range --population tables/printed/burr-population-1.csv --compare tables/printed/burr-population-2.csv -n 5
BURR_WORDS := --heading "population:burr-population-1=Nearly normal" --heading population:burr-population-2=Skewed
document.burr-ranges = $(BURR) -c pmf --across R -d 3
words.burr-ranges = $(BURR_WORDS)
cited.burr-ranges = Burr (1955), the distributions of the range
errata.burr-ranges = burr-range-1
document.burr-moments = $(BURR) --summary -d 2 -c population_mean,population_sd,population_skewness,population_kurtosis \
	-c range_mean,range_sd,range_skewness,range_kurtosis
words.burr-moments = $(BURR_WORDS) --caption "Moments of two discrete populations and of their ranges" \
	--math --note 'The skewness is $$\alpha_3$$, and the kurtosis is $$\alpha_4$$.'
options.burr-moments.md = --width 172
cited.burr-moments = Burr (1955), the moments

document.jkb-13-1 = percentiles --statistic z -p 0.5,0.6,0.7,0.75,0.8,0.9,0.95,0.975,0.99,0.995,0.9975,0.999 -d 6
words.jkb-13-1 = --math --heading 'p=$$\alpha$$' --heading 'value=$$U_\alpha$$' \
	--caption "Percentage points of the normal distribution" \
	--note 'A standard normal variable is below $$U_\alpha$$ with probability $$\alpha$$.'
cited.jkb-13-1 = JKB, Table 13.1
errata.jkb-13-1 = jkb-13-1
document.jkb-13-2 = percentiles --statistic z --parent normal,cosine -p 0.5,0.6,0.75,0.9,0.95,0.975,0.99 -d 3
words.jkb-13-2 = --math --heading 'p=Cumulative probability $$p$$' \
	--heading parent:normal=Normal --heading "parent:cosine=Distribution (13.42)" --caption "Percentage points of the normal and cosine distributions"
options.jkb-13-2.tex = --heading "parent=Standardized value"
cited.jkb-13-2 = JKB, Table 13.2
errata.jkb-13-2 = jkb-13-2
document.jkb-13-3 = estimators -n 5,10,15 --estimator trimmed:2,trimmed:3,trimmed:4,trimmed:6 -c efficiency_percent -d 0
words.jkb-13-3 = --math $(foreach j,2 3 4 6,--heading 'estimator:trimmed:$(j)=$$j = $(j)$$') \
	--caption 'Efficiency of the mean with $$j$$ observations trimmed from each end'
cited.jkb-13-3 = JKB, Table 13.3
errata.jkb-13-3 = jkb-13-3
document.jkb-13-4 = factors -n 2:10 -c 1/c2,1/c4 -d 5
words.jkb-13-4 = --no-tiers --math --heading '1/c2=$$a_n$$' --heading '1/c4=$$a^{\prime}_n$$' \
	--caption "Multipliers that make the standard deviation unbiased" \
	--note 'Use $$a_n$$ if the divisor is $$n$$, and $$a^{\prime}_n$$ if it is $$n - 1$$. The population is normal.'
cited.jkb-13-4 = JKB, Table 13.4
errata.jkb-13-4 = jkb-13-4
document.jkb-13-5 = factors -n "2(1)10(2)20" -c chi-fit -d 2 -d range_log10c=4 -d md_log10c=4
cited.jkb-13-5 = JKB, Table 13.5
errata.jkb-13-5 = jkb-13-5
document.jkb-13-7 = estimators -n 2:10 --estimator mean-deviation,gini,blue,range,thickened:2 -c efficiency_percent --across n
words.jkb-13-7 = --math --caption 'Efficiency of estimators of $$\sigma$$'
cited.jkb-13-7 = JKB, Table 13.7
MEAD := estimators -n inf --estimator mead:2,mead:3,mead:4,mead:5,mead:6
MEAD_WORDS := --math $(foreach k,2 3 4 5 6,--heading 'estimator:mead:$(k)=$$k = $(k)$$')
document.jkb-mead-weights = $(MEAD) --coefficients -d 5
words.jkb-mead-weights = $(MEAD_WORDS) --caption "Weights of the group means in Mead's estimator" \
	--note 'The ordered sample is cut into $$k$$ equal groups. Each weight multiplies the mean of group $$i$$.'
cited.jkb-mead-weights = JKB, the weights after (13.94)
errata.jkb-mead-weights = jkb-mead-weights
document.jkb-mead = $(MEAD) -c efficiency_percent
words.jkb-mead = $(MEAD_WORDS) --caption "Asymptotic efficiency of Mead's estimator"
cited.jkb-mead = JKB, the table after (13.94)
errata.jkb-mead = jkb-mead
document.jkb-13-8 = estimators -n 11:20 --estimator dixon -c multiplier,quasi_ranges,efficiency_percent -d multiplier=5
words.jkb-13-8 = --math --caption 'The most efficient sums of quasi-ranges for estimating $$\sigma$$'
options.jkb-13-8.csv = --layout long
cited.jkb-13-8 = JKB, Table 13.8
errata.jkb-13-8 = jkb-13-8
