"""Turning claims into findings. Every value that is called wrong is compared with the engine.

Start with `judge`. `digits` chooses the precision of each cell, and `comparing` measures how far off it is.
"""
