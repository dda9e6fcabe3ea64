"""Run lengths of charts with memory: one Markov chain, and the three kinds of chart that make one."""
