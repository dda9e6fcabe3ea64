"""What Minitab, R and the textbooks call our commands and options. A correction may use only these exact synonyms."""

from spcfactors.catalogue.significance_tests import TESTS

# From the start of one of our command lines to other names for it. None may need a value that was not typed.
COMMAND_WORDS = {
    "factors": "constants control-chart-constants",
    "oc --chart p": "p-chart",
    "oc --chart np": "np-chart",
    "oc --chart c": "c-chart",
    "oc --chart u": "u-chart",
    "oc": "oc-curve sampling-plan acceptance-sampling",
    "percentiles --statistic t": "t-table",
    "percentiles --statistic chi2": "chi2 chi-square chi-squared",
    "percentiles --statistic f": "f-table",
    "normal-cdf": "z-table",
    "tolerance": "tolerance-interval k-factor",
    "cusum": "cusum-chart",
    "ewma": "ewma-chart",
    **{f"critical-values --test {test}": test.name for test in TESTS},
    **{f"intervals --of {index}": index for index in ("cp", "cpk", "pp", "ppk")},
}
# From a flag to other names for it, in any command that has the flag; or from a command and its flag.
# A single letter keeps its case.
OPTION_WORDS = {
    "-n": "n size sizes subgroup-size sample-size group-size",
    "-m": "m subgroups groups",
    "--digits": "decimals decimal-places places dp",
    "--significant": "sigfigs figures signif",
    "--columns": "cols",
    "--sigmas": "nsigma nsigmas",
    "--confidence": "conf conf-level confidence-level",
    "--alpha": "significance sig-level",
    "--df": "dof degrees-of-freedom nu",
    "-p": "p prob probability probs",
    "--output": "out outfile save export",
    "--parent": "distribution dist",
    "--shift": "delta",
    "--sides": "tails side",
    "--population": "data input readings",
    "--arl0": "arl",
    "factors --columns": "chart type constant constants factor factors column set",
    "factors -n": "trials",
    "factors -m": "g",
    "critical-values -m": "labs laboratories",
    "oc --accept": "c ac acceptance-number",
    "oc --rql": "ltpd lq",
    "oc --rate": "p pbar cbar ubar",
    "oc --lot": "N lot-size batch-size",
    "oc --alpha": "producer-risk producers-risk",
    "oc --beta": "consumer-risk consumers-risk",
    "tolerance --coverage": "p proportion reliability content",
    "cusum --interval": "h decision-interval",
    "cusum --reference": "k allowance slack",
    "ewma --lambda": "weight smoothing",
    "ewma --sigmas": "L",
    "discrete-range --weights": "weight",
}
# These look like misspellings of our flags, and usually mean something else: a standard deviation, or the data's mean.
FALSE_FRIENDS = ("sigma", "mean", "means", "sample", "samples", "limit", "range", "ratio", "rate")
