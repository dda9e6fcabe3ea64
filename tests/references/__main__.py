from tests.make_references import write
from tests.references import charts, inference, run_lengths

write("independent-wide.csv", [*run_lengths.JOBS, *charts.JOBS, *inference.JOBS])
