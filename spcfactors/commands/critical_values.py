"""The `critical-values` command."""

from decimal import Decimal
from typing import TYPE_CHECKING

from spcfactors.catalogue.significance_tests import TESTS, VARIABLES, SignificanceTest
from spcfactors.commands import options
from spcfactors.commands.declaring import table_command
from spcfactors.commands.options import Numbers
from spcfactors.commands.shared import Shared
from spcfactors.inputs import domains, lists
from spcfactors.messages.errors import InputError, blaming

if TYPE_CHECKING:
    from spcfactors.commands.declaring import Result


@table_command(
    "critical-values",
    [
        "",
        "--test dixon -n 3:10 --alpha 0.05",
        "--test grubbs -n 100 --sides 1",
        "--test cochran -m 5:10 -n 3",
        "--test f-max -m 4 -n 10",
        "--test anom -m 4 --df 20",
        "--test t2:phase2 --variables 3 -m 25 -n 1",
    ],
    readings=[
        "--sides 1",
        "--method bonferroni",
        "--sides 1 --method bonferroni",
        "--test dixon:r10",
        "--test dixon",
        "--test dixon --sides 1",
        "--test dixon:r10 --sides 1",
    ],
)
@options.entry(
    "--test",
    registry=TESTS,
    help="Each has its own default sizes and levels. Do several machines or laboratories have the same spread? "
    "Use f-max, range-ratio, mean-deviation-ratio or cochran.",
)
@options.numbers("--variables", domain=VARIABLES, help="For t2: the numbers of variables.")
@options.numbers(
    "-n", domain=domains.sample_size_from_one, help="The number of observations in the sample, or in each group."
)
@options.numbers("-m", domain=domains.subgroups, help="The number of groups or laboratories.")
@options.numbers(
    "--df", domain=domains.degrees_of_freedom, help="Degrees of freedom of the standard deviation, for anom."
)
@options.numbers("--alpha", domain=domains.probability, help="Significance levels.")
@options.sides()
@options.choice(
    "--method", choices=("exact", "bonferroni"), help="For grubbs and cochran: exact, or the usual t or F formula."
)
def critical_values(
    shared: Shared, test: SignificanceTest, alpha: Numbers | None, sides: int, method: str, **given: Numbers | None
) -> "Result":
    from spcfactors.builders.critical_values import blueprint

    options.refuse_with(f"with --test {test}", *(name for name in given if name not in test.sizes))
    if test.splits is None and sides == 2:
        options.refuse_with(f"with --test {test}, which has only an upper limit, unless it is 1", "sides")
    sizes = {}
    for name, size in test.sizes.items():
        domain = test.domain(name, method)
        levels = given[name] or lists.parse(size.usual, domain)
        if isinstance(domain, domains.Whole):
            levels = options.sizes_from(domain.least, levels, f"--test {test}", name)
            if max(levels) > domain.most and test.bonferroni:
                raise InputError(
                    f"-{name}: the limit for exact values is {domain.most:,}, not {max(levels):,}; "
                    "--method bonferroni goes further"
                )
            with blaming(options.flag_for(name)):
                domain(Decimal(max(levels)))
        sizes[name] = levels
    return [blueprint(test, sizes, alpha or lists.parse(test.usual_alpha, domains.probability), sides, method)]
