"""One way from a file to a finding, for `audit` and for --check.

read -> recognise, by header or by value -> claims -> judge -> findings -> report, or mend
"""
